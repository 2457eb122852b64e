import { codeList, type Prose } from '../model/text/prose';
import { quote, revealed } from '../model/text/strings';

const MAX_VALUE_LENGTH = 80;

export function shorten(text: string): string {
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH - 1)}…` : text;
}

export function quoted(value: string): string {
  return quote(shorten(value));
}

export function shownRegex(pattern: string): string {
  return revealed(shorten(pattern)) || '""';
}

/** Discovery labels have long names, so few are spelt out. */
export function listed(names: readonly string[]): Prose {
  return codeList(names, 3);
}
