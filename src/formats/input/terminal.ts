import type { ReadContext } from '../context';
import { LineError } from '../errors';

// What ends up around metrics when they are saved with `curl -i` or copied from a terminal.

const STATUS_LINE = /^(?:< )?HTTP\/\d(?:\.\d)? +(\d{3}\b.*)/;
const HEADER_LINE = /^(?:< )?[\w-]+:(?: |$)/;

export const MARKDOWN_FENCE = /^```\w*\r?$/m;

const NOISE = [
  // Prompts: `$ …`, `user@host:~$ …`, `[user@host dir]# …`, `PS C:\> …`, `C:\Users> …`, `➜ dir …`.
  /^(?:\(\S+\) )?(?:[$%>❯➜λ](?: |$)|\[?[\w.-]+@[\w.-]+[^{"]{0,200}[$#%>](?: |$)|PS [^>]{0,200}>|[A-Z]:\\[^>]{0,200}>)/,
  /^[^{"]{0,200}[$#%>] (?:sudo )?(?:curl|wget|cat|zcat|kubectl|docker|promtool|http)\b/,
  /^(?:curl(?:\.exe)?|wget|kubectl) +[-'"a-z]/,
  // What Windows' shells say when they start, and the Ctrl-Z that `copy a+b` ends a file with.
  /^(?:Windows PowerShell$|PowerShell \d+\.\d+\.\d+$|Microsoft Windows \[|(?:Copyright )?\([Cc]\) .{0,5}Microsoft )/,
  /^(?:Install the latest|Try the new cross-platform) PowerShell /,
  /^\cZ$/,
  // What `curl -v` says, and curl's progress meter.
  /^(?:[*<>](?: |$)|[{}] \[\d+ bytes data\])/,
  /^ *(?:% Total +% Received|Dload +Upload|\d+ +[\d.]+[kMG]? +\d+ +[\d.]+[kMG]? .*(?:--:--:--|\d:\d\d:\d\d))/,
  // From a chat or a ticket.
  MARKDOWN_FENCE,
  /^\/\/ /,
];

/** Recognises such lines, given each in turn. */
export class TerminalLines {
  /** Such as `404 Not Found`, from the latest response. */
  status: string | undefined = undefined;
  /** Whether the next line may be a header. Some, such as `Expires: 0`, are also valid samples. */
  inHeaders = false;

  recognises(line: string): boolean {
    const text = line.trim();
    const status = STATUS_LINE.exec(text)?.[1];
    if (status !== undefined) this.status = status;
    this.inHeaders = status !== undefined || (this.inHeaders && HEADER_LINE.test(text));
    return this.inHeaders || NOISE.some((pattern) => pattern.test(text));
  }
}

/** Reports a line that could not be read, unless it is one of these. */
export function skipLine(context: ReadContext, error: unknown, line: number, text: string): void {
  if (error instanceof LineError && new TerminalLines().recognises(text)) context.notes.add(TERMINAL_NOTE);
  else context.skip(error, { line, text });
}

export const TERMINAL_NOTE = 'HTTP headers and terminal lines around the metrics were skipped.';
