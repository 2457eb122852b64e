import { utf16Encoding } from '../../model/text/encoding';
import { quote } from '../../model/text/strings';
import type { ReadContext } from '../context';
import { SAVE_IN_POWERSHELL } from '../detect';
import { detectProtobuf, isBinary } from '../detect-binary';
import { FileError } from '../errors';
import { ByteStream, startsWithBytes } from './byte-stream';
import { gunzip, GZIP_MAGIC } from './gunzip';
import { TERMINAL_NOTE, TerminalLines } from './terminal';
import { decodeWindows1252, readWholeText } from './text';

const ENTITIES = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
  ['nbsp', '\u00a0'],
]);

function unescapeHtml(html: string): string {
  return html.replace(
    /&(?:#x([\da-f]{1,5})|#(\d{1,6})|(\w+));/gi,
    (entity, hex?: string, decimal?: string, name?: string) =>
      name === undefined
        ? String.fromCodePoint(hex === undefined ? Number(decimal) : parseInt(hex, 16))
        : (ENTITIES.get(name) ?? entity),
  );
}

function isHtml(text: string): boolean {
  return /^\s*<(?:!doctype|!--|\?xml|html|head|body|meta|title|pre|h1|div|a href)/i.test(text);
}

/** A browser saves plain text as a page with one `pre`. `linesAbove` keeps line numbers true to the file. */
function preformattedText(page: string): { text: string; linesAbove: number } | undefined {
  const open = /<pre\b[^<>]*>/i.exec(page);
  if (!open) return undefined;
  const rest = page.slice(open.index + open[0].length);
  const end = rest.search(/<\/pre>/i);
  const html = end < 0 ? rest : rest.slice(0, end);
  const text = unescapeHtml(html.replace(/<br ?\/?>/gi, '\n').replace(/<[^<>]*>/g, ''));
  return {
    // The closing tag shows that the last line is whole.
    text: end < 0 || text.endsWith('\n') ? text : `${text}\n`,
    linesAbove: page.slice(0, open.index).split('\n').length - 1,
  };
}

function webPageRefusal(page: string): FileError {
  const title = /<(?:title|h1)\b[^<>]*>([^<]{1,200})/i.exec(page)?.[1].trim();
  const named = title ? ` titled ${quote(unescapeHtml(title))}` : '';
  return new FileError(
    'not-metrics',
    `This is an HTML page${named}, not metrics. Check the address (often /metrics), and whether it needs a login.`,
  );
}

/** How much of a file is looked at to tell what it is. */
export const DETECTION_BYTES = 64 * 1024;
const UTF8_MARK = [0xef, 0xbb, 0xbf];
const MAX_WRAPPINGS = 16;
const [NEWLINE, CARRIAGE_RETURN] = [0x0a, 0x0d];

interface Unwrapped {
  readonly bytes: ByteStream;
  /** What to say if the bytes turn out not to be metrics, where the wrapping tells more than they do. */
  readonly refusal?: FileError;
}

/** Takes off one kind of wrapping, if the bytes have it. */
type Layer = (
  firstBytes: Uint8Array,
  bytes: ByteStream,
  context: ReadContext,
) => Unwrapped | undefined | Promise<Unwrapped | undefined>;

const gzip: Layer = (firstBytes, bytes, context) => {
  if (!startsWithBytes(firstBytes, GZIP_MAGIC)) return undefined;
  context.notes.add('Unpacked from gzip.');
  return { bytes: new ByteStream(gunzip(bytes)) };
};

const byteOrderMark: Layer = (firstBytes, bytes, context) => {
  if (!startsWithBytes(firstBytes, UTF8_MARK)) return undefined;
  context.notes.add('A byte-order mark was skipped; Prometheus would reject one from a target.');
  bytes.skip(UTF8_MARK.length);
  return { bytes };
};

async function* toUtf8(bytes: ByteStream, encoding: string): AsyncGenerator<Uint8Array> {
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  for await (const buffer of bytes) yield encoder.encode(decoder.decode(buffer, { stream: true }));
  yield encoder.encode(decoder.decode());
}

const utf16: Layer = async (firstBytes, bytes, context) => {
  if (startsWithBytes(firstBytes, [0xff, 0xfe, 0, 0]) || startsWithBytes(firstBytes, [0, 0, 0xfe, 0xff])) {
    throw new FileError('unsupported-encoding', 'This file is UTF-32 text. Save it as UTF-8.');
  }
  const encoding = utf16Encoding(firstBytes);
  if (!encoding) return undefined;
  const text = new ByteStream(toUtf8(bytes, encoding));
  if (isBinary(await text.peek(DETECTION_BYTES))) {
    throw new FileError(
      'corrupt-data',
      `This is binary data that PowerShell's ">" took for text, which damages it. ${SAVE_IN_POWERSHELL}`,
    );
  }
  context.notes.add('Read as UTF-16.');
  context.rewritten = true;
  return { bytes: text };
};

async function* withNewlines(bytes: ByteStream): AsyncGenerator<Uint8Array> {
  for await (const buffer of bytes) yield buffer.map((byte) => (byte === CARRIAGE_RETURN ? NEWLINE : byte));
}

const carriageReturns: Layer = (firstBytes, bytes, context) => {
  const textWithoutNewlines = firstBytes.every(
    (byte) => byte >= 0x20 || byte === 0x09 || byte === CARRIAGE_RETURN,
  );
  if (!textWithoutNewlines || !firstBytes.subarray(0, -1).includes(CARRIAGE_RETURN)) return undefined;
  context.notes.add('Lines end in a lone carriage return.');
  return { bytes: new ByteStream(withNewlines(bytes)) };
};

const terminalLines: Layer = (firstBytes, bytes, context) => {
  const terminal = new TerminalLines();
  const decoder = new TextDecoder();
  let skipped = { bytes: 0, lines: 0 };
  for (
    let start = 0, lines = 1, end;
    (end = firstBytes.indexOf(NEWLINE, start) + 1) > 0;
    start = end, lines++
  ) {
    const text = decoder.decode(firstBytes.subarray(start, end));
    const { inHeaders } = terminal;
    const blank = text.trim() === '';
    // Only the blank line that ends the headers goes with them: protobuf often starts with a newline byte.
    if (terminal.recognises(text) || (blank && inHeaders)) skipped = { bytes: end, lines };
    else if (!blank) break;
    if (blank && inHeaders) break;
  }
  if (skipped.bytes === 0) return undefined;
  bytes.skip(skipped.bytes);
  context.firstLine += skipped.lines;
  context.notes.add(TERMINAL_NOTE);
  const { status } = terminal;
  if (status === undefined) return { bytes };
  // A success cancels what a redirect before it said.
  if (/^[12]/.test(status)) return { bytes, refusal: undefined };
  return {
    bytes,
    refusal: new FileError(
      'error-reply',
      `This is an HTTP reply with the status ${quote(status)}, not metrics.`,
    ),
  };
};

const savedPage: Layer = async (firstBytes, bytes, context) => {
  if (!isHtml(decodeWindows1252(firstBytes))) return undefined;
  const page = await readWholeText(bytes, context, 'The page');
  const content = preformattedText(page);
  if (!content) throw webPageRefusal(page);
  context.firstLine += content.linesAbove;
  context.rewritten = true;
  context.notes.add('Taken from the text of a saved web page.');
  return { bytes: new ByteStream([new TextEncoder().encode(content.text)]), refusal: webPageRefusal(page) };
};

const LAYERS = [gzip, byteOrderMark, utf16, carriageReturns, terminalLines, savedPage];

/** Undoes what saving did, in whatever order it did it. Text comes out as UTF-8 or Windows-1252. */
export async function unwrap(file: ByteStream, context: ReadContext): Promise<Unwrapped> {
  let current: Unwrapped = { bytes: file };
  for (let depth = 0; depth < MAX_WRAPPINGS; depth++) {
    const firstBytes = await current.bytes.peek(DETECTION_BYTES);
    // By chance, a message's length and first tag can spell a prompt: `$` and a newline.
    if (detectProtobuf(firstBytes)) break;
    let inner: Unwrapped | undefined;
    for (const layer of LAYERS) inner ??= await layer(firstBytes, current.bytes, context);
    if (!inner) break;
    current = { ...current, ...inner };
  }
  return current;
}
