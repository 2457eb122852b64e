import { quoteBriefly } from './cursor';
import { detectProtobuf, isBinary, mayBeSnappy } from './detect-binary';
import { Refusal } from './errors';
import { decodeWindows1252 } from './input/text';
import type { FormatName } from './names';
import { refuseOtherFiles } from './other-files';

const LINES_TO_JUDGE = 200;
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
    .slice(0, LINES_TO_JUDGE);
  const kinds = lines.map((line) => kindOfLine(line.slice(0, MAX_JUDGED_LINE_LENGTH)));
  const votes = (format: FormatName) => kinds.filter((kind) => kind === format).length;
  const [best] = (['series', 'tsdb-dump', 'prometheus'] as const).toSorted((a, b) => votes(b) - votes(a));
  if (lines.length === 0) return 'prometheus';
  return 4 * votes(best) >= lines.length ? best : undefined;
}

function detectJson(text: string): FormatName {
  if (/"resource_?(metrics|spans|logs)"/i.test(text)) return 'otlp-json';
  if (/"(activeTargets|droppedTargets)"\s*:/.test(text))
    throw new Refusal('This is a list of targets, not metrics. Open it on the Relabel page.');
  if (/"(status|resultType|metric)"\s*:/.test(text)) return 'api-json';
  throw new Refusal('This is JSON, but neither OTLP metrics nor a reply from /api/v1/query or query_range.');
}

function detectText(text: string): FormatName | undefined {
  if (/^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:/.test(text)) return detectJson(text);
  if (/^[ \t]*load(_with_nhcb)?[ \t]+\d+[a-z]/m.test(text)) return 'series';
  if (/^[ \t-]*(input_series:|series:[ \t])/m.test(text)) return 'unit-test';
  if (/^[ \t]*#[ \t]+((HELP|TYPE|UNIT)[ \t]|EOF)/m.test(text)) return 'prometheus';
  if (/^[ \t-]*(scrape_configs|\w*relabel_configs|\w*relabelings|source_labels):\s/im.test(text))
    throw new Refusal('This is a configuration, not metrics. Open it on the Relabel page.');
  return detectByLines(text);
}

/** Tells a file's format from its first bytes. Every text exposition is `prometheus` until it has been read. */
export function detectFormat(head: Uint8Array): FormatName {
  const text = decodeWindows1252(head);
  refuseOtherFiles(head, text);
  const binary = isBinary(head);
  const format = binary
    ? (detectProtobuf(head) ?? (mayBeSnappy(head) ? 'remote-write1' : undefined))
    : undefined;
  if (format) return format;

  const textFormat = detectText(text) ?? detectProtobuf(head);
  if (textFormat) return textFormat;
  if (binary)
    throw new Refusal(
      'This is binary data in an unknown format: not Prometheus protobuf, OTLP or remote write.',
    );
  const firstLine = text.trimStart().split(/\r?\n/, 1)[0];
  const table =
    /^[^,;\t]+([,;\t])[^,;\t]*/.test(firstLine) && /[,;\t]\s*"?-?\d/.test(text)
      ? ' It looks like a table; CSV is not read.'
      : '';
  throw new Refusal(
    `This text is in an unknown format: it starts with ${quoteBriefly(firstLine)}, where a sample looks like up{job="api"} 1.${table}`,
  );
}
