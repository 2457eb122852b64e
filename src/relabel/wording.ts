import { code, codeList, type Phrase, type Prose } from '../model/text/prose';
import { quote, revealed, shorten } from '../model/text/strings';

export const MAX_VALUE_LENGTH = 80;

export function quoted(value: string): string {
  return quote(shorten(value, MAX_VALUE_LENGTH));
}

export function quotedCode(value: string): Phrase {
  return code(quoted(value));
}

export function shownRegex(pattern: string): string {
  return revealed(shorten(pattern, MAX_VALUE_LENGTH)) || '""';
}

/** Discovery labels have long names, so few are spelt out. */
export function listed(names: readonly string[]): Prose {
  return codeList(names, 3);
}
