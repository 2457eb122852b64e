import { Refusal } from './errors';

// Files that people mistake for metrics, and what to do about each.

type Cause = readonly [pattern: RegExp, message: string];

export const SAVE_IN_POWERSHELL = 'Save it with: Invoke-WebRequest URL -OutFile metrics.txt';

/** By their first bytes, in hex. */
const BY_SIGNATURE: readonly Cause[] = [
  [/^504b0304/, 'This is a zip archive or an Office document. Unpack it, and open the files inside.'],
  [/^.{514}7573746172/, 'This is a tar archive. Unpack it, and open the files inside.'],
  [/^(.{8})?28b52ffd/, 'This file is packed with zstd. Unpack it first, or pack it with gzip.'],
  [/^425a683.3141/, 'This file is packed with bzip2. Unpack it first, or pack it with gzip.'],
  [/^fd377a585a/, 'This file is packed with xz. Unpack it first, or pack it with gzip.'],
  [/^ff060000734e61507059/, "This is snappy's stream format. Remote write uses its block format."],
  [/^(baaad700|85bd40dd)/, 'This is part of a TSDB block. Open the output of "promtool tsdb dump" instead.'],
  [/^(89504e47|ffd8ff|47494638)/, 'This is an image, not metrics.'],
  [/^255044462d/, 'This is a PDF document, not metrics.'],
];

/** These hold bits of a scrape, cut off or escaped, which must not load as if they were all of it. */
const BY_TEXT: readonly Cause[] = [
  [
    /^StatusCode +: \d{3}\b[^]{0,200}^Content +: |^(?:Raw)?Content *\r?\n-{7,} *\r?$/m,
    `This is PowerShell's summary of a reply, which has only the start of it. ${SAVE_IN_POWERSHELL}`,
  ],
  [
    /^(?:\d{1,3}\r\n){20}/,
    `This is a list of bytes, a number a line, as PowerShell prints them. ${SAVE_IN_POWERSHELL}`,
  ],
  [/^\{\\rtf\d/, 'This is a rich-text (RTF) document. Save it as plain text.'],
  [/^From: <Saved by /, 'This is a web archive (MHTML). Save the page as text, or paste its text here.'],
];

function refuseIfAny(causes: readonly Cause[], text: string): void {
  const cause = causes.find(([pattern]) => pattern.test(text));
  if (cause) throw new Refusal(cause[1]);
}

/** `text` is `head`, decoded. */
export function refuseOtherFiles(head: Uint8Array, text: string): void {
  const hex = Array.from(head.subarray(0, 262), (byte) => byte.toString(16).padStart(2, '0')).join('');
  refuseIfAny(BY_SIGNATURE, hex);
  refuseIfAny(BY_TEXT, text);
}
