import { quote } from '../model/text/strings';
import { LineError } from './errors';

const SPACE = 0x20;
const TAB = 0x09;
const MAX_QUOTED_LENGTH = 30;

export function isBlank(code: number): boolean {
  return code === SPACE || code === TAB;
}

/** Someone's text inside a message: quoted, and cut when long. */
export function quoteBriefly(text: string): string {
  return quote(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text);
}

/** A position in one line of text. */
export class Cursor {
  readonly text: string;
  at: number;

  constructor(text: string, at = 0) {
    this.text = text;
    this.at = at;
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  sees(literal: string): boolean {
    // Nearly every look fails at the first character, which is much the quicker to compare.
    return (
      this.at < this.text.length &&
      this.text.charCodeAt(this.at) === literal.charCodeAt(0) &&
      this.text.startsWith(literal, this.at)
    );
  }

  take(literal: string): boolean {
    const seen = this.sees(literal);
    if (seen) this.at += literal.length;
    return seen;
  }

  /** Takes what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    return this.advanceTo(pattern.lastIndex);
  }

  /** Takes everything up to the next blank. */
  word(): string {
    let end = this.at;
    while (end < this.text.length && !isBlank(this.text.charCodeAt(end))) end++;
    return this.advanceTo(end);
  }

  /** Returns how many there were. */
  skipBlanks(): number {
    const start = this.at;
    while (this.at < this.text.length && isBlank(this.text.charCodeAt(this.at))) this.at++;
    return this.at - start;
  }

  expect(literal: string): void {
    if (!this.take(literal)) this.expected(quote(literal));
  }

  expected(what: string, at = this.at): never {
    const found = /^(\s|\S+)/.exec(this.text.slice(at))?.[0];
    this.fail(
      'syntax-error',
      `Expected ${what}, but ${found ? `found ${quoteBriefly(found)}` : 'the line ends'}.`,
      at,
    );
  }

  fail(id: string, message: string, at = this.at): never {
    throw new LineError(id, message, at + 1);
  }

  private advanceTo(end: number): string {
    const taken = this.text.slice(this.at, end);
    this.at = end;
    return taken;
  }
}
