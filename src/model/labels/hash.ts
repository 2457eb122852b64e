// For hash tables of series, where a key would be larger than the labels. Never stored, so free to change.

/** Small enough for V8 to keep unboxed. */
export const HASH_MASK = 2 ** 30 - 1;

export function mixHash(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

export function hashText(text: string): number {
  let hash = text.length;
  for (let i = 0; i < text.length; i++) hash = mixHash(hash, text.charCodeAt(i));
  return hash;
}
