import type { SyntaxNode } from '@lezer/common';
import { parseFloatText } from '../../model/text/numbers';
import { quote } from '../../model/text/strings';
import { parseDuration, SECOND } from '../../model/time/duration';
import { partOf, textOf } from '../syntax';
import { invalid } from './invalid';

const MAX_INTEGER = 2n ** 63n - 1n;

/** As in Go, `0x` begins a hexadecimal integer and a plain `0` an octal one. */
function readPrefixedInteger(literal: string): number | undefined {
  const isOctal = /^0(_?[0-7])+$/.test(literal);
  if (!isOctal && !/^0x(_?[\da-f])+$/i.test(literal)) return undefined;
  const value = BigInt((isOctal ? `0o${literal}` : literal).replaceAll('_', ''));
  return value <= MAX_INTEGER ? Number(value) : undefined;
}

/** A number, or a duration in seconds. */
export function readNumber(text: string, node: SyntaxNode): { value: number; isDuration: boolean } {
  const literal = textOf(text, node);
  const value = readPrefixedInteger(literal) ?? parseFloatText(literal.replace(/(\d)_(?=\d)/g, '$1'));
  if (value !== undefined) return { value, isDuration: false };
  const duration = parseDuration(literal);
  if (duration !== undefined) return { value: duration / SECOND, isDuration: true };
  const advice = /^[\d.]+[a-df-wyz]/i.test(literal)
    ? '; a duration is whole numbers of y, w, d, h, m, s and ms in that order, up to 292y'
    : '';
  throw invalid(`bad number or duration syntax: ${quote(literal)}${advice}`, node);
}

/** The number in an `@` or a `fill`. */
export function readSignedNumber(text: string, parent: SyntaxNode): number {
  const { value } = readNumber(text, partOf(parent, 'Number'));
  const sign = parent.getChild('Sign');
  return sign && textOf(text, sign) === '-' ? -value : value;
}
