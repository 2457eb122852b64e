import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareStrings, escapeControls, formatCount, plural, quote, revealed } from './strings';

const anyText = fc.string({ unit: 'binary' });

test('orders strings by their UTF-8 bytes', () => {
  expect(compareStrings('\uff5e', '😀')).toBeLessThan(0);
  fc.assert(
    fc.property(anyText, anyText, (a, b) => {
      expect(Math.sign(compareStrings(a, b))).toBe(Buffer.compare(Buffer.from(a), Buffer.from(b)));
    }),
  );
});

test('a quoted string reads back as itself and holds no control character', () => {
  fc.assert(
    fc.property(anyText, (text) => {
      expect(JSON.parse(quote(text))).toBe(text);
      expect(quote(text)).not.toMatch(/\p{Cc}/u);
    }),
  );
});

test('terminal escapes and direction overrides become visible', () => {
  expect(escapeControls('a\x1b[2J\u202e"\n')).toBe('a\\u001b[2J\\u202e"\\n');
});

test('counts things', () => {
  expect([plural(1, 'file'), plural(2000, 'file'), plural(0, 'series', 'series')]).toEqual([
    '1 file',
    '2,000 files',
    '0 series',
  ]);
});

test('groups digits as English does', () => {
  fc.assert(
    fc.property(fc.oneof(fc.integer({ min: -2000, max: 2000 }), fc.maxSafeInteger()), (count) => {
      expect(formatCount(count)).toBe(count.toLocaleString('en-US'));
    }),
  );
  expect([1234.5, 1e21].map(formatCount)).toEqual(['1,234.5', '1,000,000,000,000,000,000,000']);
});

test('values that differ only in blanks look different', () => {
  expect(['a b', 'a ', ' a', 'a  b', 'a\n', 'a\tb'].map(revealed)).toEqual([
    'a b',
    '"a "',
    '" a"',
    '"a  b"',
    '"a\\n"',
    'a\\tb',
  ]);
});
