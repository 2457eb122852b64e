/**
 * The engine's one copy of a text, which it keeps for every property key. Two such copies are told apart by
 * their address rather than their characters, and comparing labels is most of a bulk run.
 */
export function interned(text: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[text] = true;
  return Object.keys(holder)[0];
}
