/** Which UTF-16 the first bytes of a text are in, if any. PowerShell's `>` writes it. */
export function utf16Encoding(start: Uint8Array): string | undefined {
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  if (start[0] === 0xfe && start[1] === 0xff) return 'utf-16be';
  // With no mark, ASCII shows as a zero in every other byte.
  const zeroesAt = (side: number) =>
    start.length >= 8 && start.subarray(0, 8).every((byte, i) => (byte === 0) === (i % 2 === side));
  if (zeroesAt(1)) return 'utf-16le';
  return zeroesAt(0) ? 'utf-16be' : undefined;
}

export async function readText(content: Blob): Promise<string> {
  const bytes = new Uint8Array(await content.arrayBuffer());
  return new TextDecoder(utf16Encoding(bytes)).decode(bytes);
}
