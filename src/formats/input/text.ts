import { LineError, tooLarge } from '../errors';
import { MAX_DOCUMENT_BYTES, MAX_LINE_LENGTH } from '../limits';
import { isExposition } from '../names';
import type { Reading } from '../reading';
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

/** Falls back only for the stretches that are not UTF-8, so that one stray byte does not garble the rest. */
function decodeMixed(line: Uint8Array): string {
  // Windows-1252 has a character for each byte, so indexes in the text are also indexes in the bytes.
  return decodeWindows1252(line).replace(
    /\P{ASCII}+/gu,
    (run, at: number) => decodeUtf8(line.subarray(at, at + run.length)) ?? run,
  );
}

/** Falls back a line at a time, so that the result does not depend on where chunks end. */
function decodeLines(bytes: Uint8Array, firstLine: number, reading: Reading): string {
  const whole = decodeUtf8(bytes);
  if (whole !== undefined) return whole;
  const lines: string[] = [];
  for (let start = 0; start < bytes.length;) {
    const line = bytes.subarray(start, bytes.indexOf(NEWLINE, start) + 1 || bytes.length);
    let text = decodeUtf8(line);
    if (text === undefined) {
      text = decodeMixed(line);
      reading.problems.warnOnce(
        'This line is not UTF-8. It and others like it were read as Windows-1252; if that is wrong, save the file as UTF-8.',
        {
          line: firstLine + lines.length,
          column: line.findIndex((byte) => byte >= 0x80) + 1,
          text: text.trimEnd(),
          rejectsScrape: isExposition(reading.format),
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
  reading: Reading,
  visit: LineVisitor,
  longest = MAX_LINE_LENGTH,
): Promise<void> {
  let line = reading.firstLine;

  function visitBlock(block: string): void {
    for (let start = 0; start < block.length; line++) {
      const newline = block.indexOf('\n', start);
      const stop = newline < 0 ? block.length : newline;
      let end = stop;
      while (end > start && block.charCodeAt(end - 1) === CARRIAGE_RETURN) end--;
      // Files joined with `cat` have a mark where each began.
      if (block.charCodeAt(start) === BYTE_ORDER_MARK) start++;
      const text = block.slice(start, end);
      reading.batch.line = line;
      visit(text, line, newline < 0 ? 'none' : end < stop ? 'crlf' : 'lf');
      start = stop + 1;
    }
  }

  let unfinished: Uint8Array[] = [];
  let unfinishedLength = 0;
  for await (const chunk of bytes) {
    const firstEnd = chunk.indexOf(NEWLINE);
    if (unfinishedLength + (firstEnd < 0 ? chunk.length : firstEnd) > longest) {
      throw tooLarge('This line', longest, line);
    }
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      visitBlock(decodeLines(joinBytes([...unfinished, chunk.subarray(0, end)]), line, reading));
      [unfinished, unfinishedLength] = [[], 0];
    }
    unfinished.push(chunk.subarray(end));
    unfinishedLength += chunk.length - end;
    if (reading.pacer.due(chunk.length)) await reading.pacer.pause();
  }
  visitBlock(decodeLines(joinBytes(unfinished), line, reading));
}

/** For formats that cannot be read a line at a time. */
export async function readWholeText(
  bytes: ByteStream,
  reading: Reading,
  what: string,
  limit = MAX_DOCUMENT_BYTES,
): Promise<string> {
  return decodeLines(await bytes.peekAll(what, limit), reading.firstLine, reading);
}

/** UTF-16 read as bytes has a zero after each letter; bytes read as UTF-16 make one long run of Asian script. */
const OTHER_ENCODING = /\0[^\0]\0[^\0]\0|^[\u0900-\u7fff]{20}/;

/** Gives the real cause where a line cannot be read because the file changes its encoding there. */
export function blameEncoding(error: unknown, text: string): unknown {
  if (!(error instanceof LineError && OTHER_ENCODING.test(text))) return error;
  return new LineError(
    'This line is in another encoding than the start of the file. PowerShell appends UTF-16 with ">>", but not with Add-Content.',
  );
}

export function warnIfCutOff(reading: Reading, text: string, line: number): void {
  reading.problems.warn('The last line has no newline, so it may be cut off.', {
    line,
    column: text.length + 1,
    text,
  });
}
