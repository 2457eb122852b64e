import { utf16Encoding } from '../../model/text/encoding';
import { quote } from '../../model/text/strings';
import { detectProtobuf, isBinary } from '../detect-binary';
import { Refusal } from '../errors';
import { SAVE_IN_POWERSHELL } from '../other-files';
import type { Reading } from '../reading';
import { ByteStream, startsWithBytes } from './byte-stream';
import { gunzip, GZIP_MAGIC } from './gunzip';
import { isHtml, preformattedText, webPageRefusal } from './saved-page';
import { TERMINAL_NOTE, TerminalLines } from './terminal';
import { decodeWindows1252, readWholeText } from './text';

/** How much of a file is looked at to tell what it is. */
export const HEAD_BYTES = 64 * 1024;
const UTF8_MARK = [0xef, 0xbb, 0xbf];
const MAX_WRAPPINGS = 16;
const [NEWLINE, CARRIAGE_RETURN] = [0x0a, 0x0d];

interface Unwrapped {
  readonly bytes: ByteStream;
  /** What to say if the bytes turn out not to be metrics, where the wrapping tells more than they do. */
  readonly refusal?: Refusal;
}

/** Takes off one kind of wrapping, if the bytes have it. */
type Layer = (
  head: Uint8Array,
  bytes: ByteStream,
  reading: Reading,
) => Unwrapped | undefined | Promise<Unwrapped | undefined>;

const gzip: Layer = (head, bytes, reading) => {
  if (!startsWithBytes(head, GZIP_MAGIC)) return undefined;
  reading.notes.add('Unpacked from gzip.');
  return { bytes: new ByteStream(gunzip(bytes)) };
};

const byteOrderMark: Layer = (head, bytes, reading) => {
  if (!startsWithBytes(head, UTF8_MARK)) return undefined;
  reading.notes.add('A byte-order mark was skipped; Prometheus would reject one from a target.');
  bytes.skip(UTF8_MARK.length);
  return { bytes };
};

async function* toUtf8(bytes: ByteStream, encoding: string): AsyncGenerator<Uint8Array> {
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  for await (const chunk of bytes) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

const utf16: Layer = async (head, bytes, reading) => {
  if (startsWithBytes(head, [0xff, 0xfe, 0, 0]) || startsWithBytes(head, [0, 0, 0xfe, 0xff])) {
    throw new Refusal('This file is UTF-32 text. Save it as UTF-8.');
  }
  const encoding = utf16Encoding(head);
  if (!encoding) return undefined;
  const text = new ByteStream(toUtf8(bytes, encoding));
  if (isBinary(await text.peek(HEAD_BYTES))) {
    throw new Refusal(
      `This is binary data that PowerShell's ">" took for text, which damages it. ${SAVE_IN_POWERSHELL}`,
    );
  }
  reading.notes.add('Read as UTF-16.');
  reading.rewritten = true;
  return { bytes: text };
};

async function* withNewlines(bytes: ByteStream): AsyncGenerator<Uint8Array> {
  for await (const chunk of bytes) yield chunk.map((byte) => (byte === CARRIAGE_RETURN ? NEWLINE : byte));
}

const carriageReturns: Layer = (head, bytes, reading) => {
  const textWithoutNewlines = head.every((byte) => byte >= 0x20 || byte === 0x09 || byte === CARRIAGE_RETURN);
  if (!textWithoutNewlines || !head.subarray(0, -1).includes(CARRIAGE_RETURN)) return undefined;
  reading.notes.add('Lines end in a lone carriage return.');
  return { bytes: new ByteStream(withNewlines(bytes)) };
};

const terminalLines: Layer = (head, bytes, reading) => {
  const terminal = new TerminalLines();
  const decoder = new TextDecoder();
  let skipped = { bytes: 0, lines: 0 };
  for (let start = 0, lines = 1, end; (end = head.indexOf(NEWLINE, start) + 1) > 0; start = end, lines++) {
    const text = decoder.decode(head.subarray(start, end));
    const { inHeaders } = terminal;
    const blank = text.trim() === '';
    // Only the blank line that ends the headers goes with them: protobuf often starts with a newline byte.
    if (terminal.recognises(text) || (blank && inHeaders)) skipped = { bytes: end, lines };
    else if (!blank) break;
    if (blank && inHeaders) break;
  }
  if (skipped.bytes === 0) return undefined;
  bytes.skip(skipped.bytes);
  reading.firstLine += skipped.lines;
  reading.notes.add(TERMINAL_NOTE);
  const { status } = terminal;
  if (status === undefined) return { bytes };
  // A success cancels what a redirect before it said.
  if (/^[12]/.test(status)) return { bytes, refusal: undefined };
  return {
    bytes,
    refusal: new Refusal(`This is an HTTP reply with the status ${quote(status)}, not metrics.`),
  };
};

const savedPage: Layer = async (head, bytes, reading) => {
  if (!isHtml(decodeWindows1252(head))) return undefined;
  const page = await readWholeText(bytes, reading, 'The page');
  const content = preformattedText(page);
  if (!content) throw webPageRefusal(page);
  reading.firstLine += content.linesAbove;
  reading.rewritten = true;
  reading.notes.add('Taken from the text of a saved web page.');
  return { bytes: new ByteStream([new TextEncoder().encode(content.text)]), refusal: webPageRefusal(page) };
};

const LAYERS = [gzip, byteOrderMark, utf16, carriageReturns, terminalLines, savedPage];

/** Undoes what saving did, in whatever order it did it. Text comes out as UTF-8 or Windows-1252. */
export async function unwrap(file: ByteStream, reading: Reading): Promise<Unwrapped> {
  let current: Unwrapped = { bytes: file };
  for (let depth = 0; depth < MAX_WRAPPINGS; depth++) {
    const head = await current.bytes.peek(HEAD_BYTES);
    // By chance, a message's length and first tag can spell a prompt: `$` and a newline.
    if (detectProtobuf(head)) break;
    let inner: Unwrapped | undefined;
    for (const layer of LAYERS) inner ??= await layer(head, current.bytes, reading);
    if (!inner) break;
    current = { ...current, ...inner };
  }
  return current;
}
