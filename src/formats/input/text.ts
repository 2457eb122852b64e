import type { ReadContext } from '../context';
import { LineError, tooLarge } from '../errors';
import { MAX_DOCUMENT_BYTES, MAX_LINE_LENGTH } from '../limits';
import { isExposition } from '../names';
import { joinBytes, type ByteStream } from './byte-stream';

const NEWLINE = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const BYTE_ORDER_MARK = 0xfeff;

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return utf8.decode(bytes);
  } catch {
    return undefined;
  }
}

export function decodeWindows1252(bytes: Uint8Array): string {
  // Without `stream`, some versions of Node decode it as Latin-1, which has no euro sign or curly quotes.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

/** Falls back only for the runs of bytes that are not UTF-8, so that one stray byte does not garble the rest. */
function decodeMixed(line: Uint8Array): string {
  // Windows-1252 has a character for each byte, so indexes in the text are also indexes in the bytes.
  return decodeWindows1252(line).replace(
    /\P{ASCII}+/gu,
    (run, at: number) => decodeUtf8(line.subarray(at, at + run.length)) ?? run,
  );
}

/** Falls back a line at a time, so that the result does not depend on where buffers end. */
function decodeLines(bytes: Uint8Array, firstLine: number, context: ReadContext): string {
  const whole = decodeUtf8(bytes);
  if (whole !== undefined) return whole;
  const lines: string[] = [];
  for (let start = 0; start < bytes.length;) {
    const line = bytes.subarray(start, bytes.indexOf(NEWLINE, start) + 1 || bytes.length);
    let text = decodeUtf8(line);
    if (text === undefined) {
      text = decodeMixed(line);
      context.diagnostics.warnOnce(
        'not-utf8',
        'This line is not UTF-8. It and others like it were read as Windows-1252; if that is wrong, save the file as UTF-8.',
        {
          line: firstLine + lines.length,
          column: line.findIndex((byte) => byte >= 0x80) + 1,
          text: text.trimEnd(),
          rejectsScrape: isExposition(context.format),
        },
      );
    }
    lines.push(text);
    start += line.length;
  }
  return lines.join('');
}

export type LineEnding = 'lf' | 'crlf' | 'none';

type LineVisitor = (text: string, line: number, ending: LineEnding) => void;

/** Visits every line, without its line ending. */
export async function readLines(
  bytes: ByteStream,
  context: ReadContext,
  visit: LineVisitor,
  maxLength = MAX_LINE_LENGTH,
): Promise<void> {
  let line = context.firstLine;

  function visitLines(lines: string): void {
    for (let start = 0; start < lines.length; line++) {
      const newline = lines.indexOf('\n', start);
      const stop = newline < 0 ? lines.length : newline;
      let end = stop;
      while (end > start && lines.charCodeAt(end - 1) === CARRIAGE_RETURN) end--;
      // Files joined with `cat` have a mark where each began.
      if (lines.charCodeAt(start) === BYTE_ORDER_MARK) start++;
      const text = lines.slice(start, end);
      context.batch.line = line;
      visit(text, line, newline < 0 ? 'none' : end < stop ? 'crlf' : 'lf');
      start = stop + 1;
    }
  }

  let unfinished: Uint8Array[] = [];
  let unfinishedLength = 0;
  for await (const buffer of bytes) {
    const firstEnd = buffer.indexOf(NEWLINE);
    if (unfinishedLength + (firstEnd < 0 ? buffer.length : firstEnd) > maxLength) {
      throw tooLarge('This line', maxLength, line);
    }
    const end = buffer.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      visitLines(decodeLines(joinBytes([...unfinished, buffer.subarray(0, end)]), line, context));
      [unfinished, unfinishedLength] = [[], 0];
    }
    unfinished.push(buffer.subarray(end));
    unfinishedLength += buffer.length - end;
    if (context.pacer.due(buffer.length)) await context.pacer.pause();
  }
  visitLines(decodeLines(joinBytes(unfinished), line, context));
}

/** For formats that cannot be read a line at a time. */
export async function readWholeText(
  bytes: ByteStream,
  context: ReadContext,
  what: string,
  limit = MAX_DOCUMENT_BYTES,
): Promise<string> {
  return decodeLines(await bytes.peekAll(what, limit), context.firstLine, context);
}

/** UTF-16 read as bytes has a zero after each letter; bytes read as UTF-16 make one long run of Asian script. */
const OTHER_ENCODING = /\0[^\0]\0[^\0]\0|^[\u0900-\u7fff]{20}/;

/** Gives the real cause where a line cannot be read because the file changes its encoding there. */
export function blameEncoding(error: unknown, text: string): unknown {
  if (!(error instanceof LineError && OTHER_ENCODING.test(text))) return error;
  return new LineError(
    'mixed-encoding',
    'This line is in another encoding than the start of the file. PowerShell appends UTF-16 with ">>", but not with Add-Content.',
  );
}

export function warnIfCutOff(context: ReadContext, text: string, line: number): void {
  const at = { line, column: text.length + 1, text };
  context.diagnostics.warn('cut-off', 'The last line has no newline, so it may be cut off.', at);
}
