const FIRST_SURROGATE = 0xd800;
const AFTER_SURROGATES = 0xe000;

/** Moves surrogates above every other UTF-16 unit, which turns unit order into code point order. */
function codePointRank(unit: number): number {
  if (unit < FIRST_SURROGATE) return unit;
  return unit < AFTER_SURROGATES ? unit + 0x2000 : unit - 0x800;
}

/** Orders strings as Go does, by their UTF-8 bytes. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const left = a.charCodeAt(i);
    const right = b.charCodeAt(i);
    if (left !== right) return codePointRank(left) - codePointRank(right);
  }
  return a.length - b.length;
}

const ESCAPES = new Map([
  ['"', '\\"'],
  ['\\', '\\\\'],
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);

const STRAY_BYTES = 0xdc00;

/** A PromQL string may hold a byte that is not UTF-8, such as `\xff`. It is kept as a lone surrogate. */
export function strayByte(byte: number): string {
  return String.fromCharCode(STRAY_BYTES + byte);
}

/** Whether Go would say that the text is not valid UTF-8. */
export function hasStrayBytes(text: string): boolean {
  return /[\udc80-\udcff]/u.test(text);
}

function escapeCharacter(character: string): string {
  if (hasStrayBytes(character)) return `\\x${(character.charCodeAt(0) - STRAY_BYTES).toString(16)}`;
  return ESCAPES.get(character) ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** A PromQL string literal for any text. Control characters are escaped, so it is also safe in a terminal. */
export function quote(text: string): string {
  return `"${text.replace(/["\\\p{Cc}\udc80-\udcff\ufffd\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, escapeCharacter)}"`;
}

/** Replaces control characters with visible escapes, for text bound for a terminal. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, escapeCharacter);
}

/** For text shown without quotes. It gets them where a page would hide its blanks. */
export function revealed(text: string): string {
  return /^\s|\s$|\s\s/.test(text) ? quote(text) : escapeControls(text);
}

/** At most `maxLength` characters, with the mark of the cut. */
export function shorten(text: string, maxLength: number): string {
  return text.length > maxLength ? `${text.slice(0, maxLength - 1)}…` : text;
}

/** "2,000", in every locale, as the rest of the text is English. */
export function formatCount(count: number): string {
  // The first use of `Intl` takes tens of milliseconds, which the first view cannot spare.
  if (Number.isSafeInteger(count)) return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return count.toLocaleString('en-US');
}

/** "1 sample", "2,000 samples". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** A copy that does not keep alive the large block of text that the string was sliced from. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
