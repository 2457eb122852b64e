import { quoteBriefly } from './cursor';
import { detectProtobuf, isBinary, mayBeSnappy } from './detect-binary';
import { FileError } from './errors';
import { decodeWindows1252 } from './input/text';
import type { FormatName } from './names';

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

function refuseIfAny(id: string, causes: readonly Cause[], text: string): void {
  const cause = causes.find(([pattern]) => pattern.test(text));
  if (cause) throw new FileError(id, cause[1]);
}

/** `text` is `firstBytes`, decoded. */
function refuseOtherFiles(firstBytes: Uint8Array, text: string): void {
  const hex = Array.from(firstBytes.subarray(0, 262), (byte) => byte.toString(16).padStart(2, '0')).join('');
  refuseIfAny('unsupported-file-type', BY_SIGNATURE, hex);
  refuseIfAny('not-plain-text', BY_TEXT, text);
}

const MAX_JUDGED_LINES = 200;
const MAX_JUDGED_LINE_LENGTH = 4_000;
const SERIES = /^\s*(?:[a-zA-Z_:][\w:]*)?(?:\s*\{(?!\{|g?count:)(?:[^"}]|"(?:[^"\\]|\\.)*")*\})?/;
const NUMBER = /(?:[+-]?(?:\d[\d.]*|\.\d+)(?:e[+-]?\d+)?|[+-]?inf\w*|nan)/.source;
const SAMPLE = new RegExp(
  `^\\s*(?:${NUMBER}|\\{g?count:.*\\})(?:\\s+${NUMBER})?(?:\\s+(?:st@|#).*)?\\s*$`,
  'i',
);
const POINTS = new RegExp(`^(?:@st|\\s+(?:${NUMBER}(?:${NUMBER})?(?:x\\d+)?(?:\\s|$)|_|stale|\\{\\{))`, 'i');

function kindOfLine(line: string): FormatName | undefined {
  const series = SERIES.exec(line)?.[0] ?? '';
  const rest = line.slice(series.length);
  if (series.trim() === '') return undefined;
  if (SAMPLE.test(rest))
    return /^\{(.*, )?__name__="/.test(series) && / -?\d+\s*$/.test(rest.trim()) ? 'tsdb-dump' : 'prometheus';
  if (POINTS.test(rest)) return 'series';
  // A broken sample deserves the reader's exact message.
  return /^\s*[a-zA-Z_:][\w:]*\{\s*\w+\s*=/.test(line) ? 'prometheus' : undefined;
}

function detectByLines(text: string): FormatName | undefined {
  const lines = text
    .split('\n')
    .filter((line) => !/^\s*(#|$)/.test(line))
    .slice(0, MAX_JUDGED_LINES);
  const kinds = lines.map((line) => kindOfLine(line.slice(0, MAX_JUDGED_LINE_LENGTH)));
  const votes = (format: FormatName) => kinds.filter((kind) => kind === format).length;
  const [best] = (['series', 'tsdb-dump', 'prometheus'] as const).toSorted((a, b) => votes(b) - votes(a));
  if (lines.length === 0) return 'prometheus';
  return 4 * votes(best) >= lines.length ? best : undefined;
}

function detectJson(text: string): FormatName {
  if (/"resource_?(metrics|spans|logs)"/i.test(text)) return 'otlp-json';
  if (/"(activeTargets|droppedTargets)"\s*:/.test(text))
    throw new FileError(
      'not-metrics',
      'This is a list of targets, not metrics. Open it on the Relabel page.',
    );
  if (/"(status|resultType|metric)"\s*:/.test(text)) return 'api-json';
  throw new FileError(
    'unknown-format',
    'This is JSON, but neither OTLP metrics nor a reply from /api/v1/query or query_range.',
  );
}

function detectText(text: string): FormatName | undefined {
  if (/^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:/.test(text)) return detectJson(text);
  if (/^[ \t]*load(_with_nhcb)?[ \t]+\d+[a-z]/m.test(text)) return 'series';
  if (/^[ \t-]*(input_series:|series:[ \t])/m.test(text)) return 'unit-test';
  if (/^[ \t]*#[ \t]+((HELP|TYPE|UNIT)[ \t]|EOF)/m.test(text)) return 'prometheus';
  if (/^[ \t-]*(scrape_configs|\w*relabel_configs|\w*relabelings|source_labels):\s/im.test(text))
    throw new FileError('not-metrics', 'This is a configuration, not metrics. Open it on the Relabel page.');
  return detectByLines(text);
}

/** Tells a file's format from its first bytes. Every text exposition is `prometheus` until it has been read. */
export function detectFormat(firstBytes: Uint8Array): FormatName {
  const text = decodeWindows1252(firstBytes);
  refuseOtherFiles(firstBytes, text);
  const binary = isBinary(firstBytes);
  const format = binary
    ? (detectProtobuf(firstBytes) ?? (mayBeSnappy(firstBytes) ? 'remote-write1' : undefined))
    : undefined;
  if (format) return format;

  const textFormat = detectText(text) ?? detectProtobuf(firstBytes);
  if (textFormat) return textFormat;
  if (binary)
    throw new FileError(
      'unknown-format',
      'This is binary data in an unknown format: not Prometheus protobuf, OTLP or remote write.',
    );
  const firstLine = text.trimStart().split(/\r?\n/, 1)[0];
  const table =
    /^[^,;\t]+([,;\t])[^,;\t]*/.test(firstLine) && /[,;\t]\s*"?-?\d/.test(text)
      ? ' It looks like a table; CSV is not read.'
      : '';
  throw new FileError(
    'unknown-format',
    `This text is in an unknown format: it starts with ${quoteBriefly(firstLine)}, where a sample looks like up{job="api"} 1.${table}`,
  );
}
