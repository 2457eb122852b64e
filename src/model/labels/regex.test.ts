import fc from 'fast-check';
import { RE2JS } from 're2js';
import { expect, test } from 'vitest';
import { compileRegex, escapeRegex, RegexError } from './regex';
import { compileTemplate } from './replacement';

const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 5 });

test('the quick paths agree with RE2', () => {
  const patterns = textOf('a', 'b', '|', '.*', '.+', '\\.', '\\|', '\\\\', '\n');
  fc.assert(
    fc.property(patterns, textOf('a', 'b', '.', '|', '\\', '\n'), (pattern, text) => {
      expect(compileRegex(pattern).test(text)).toBe(RE2JS.compile(pattern, RE2JS.DOTALL).matches(text));
    }),
    { numRuns: 2000 },
  );
});

test('is anchored, and says whether it would match unanchored', () => {
  const regex = compileRegex('a|b+');
  expect([regex.test('ab'), regex.testUnanchored('ab'), regex.test('bb')]).toEqual([false, true, true]);
});

test('does not backtrack', () => {
  expect(compileRegex('(a+)+$').test(`${'a'.repeat(5000)}!`)).toBe(false);
});

test.each(['(?=a)', '(', 'a**', '\\1'])('refuses %s, as Go does', (pattern) => {
  expect(() => compileRegex(pattern)).toThrow(RegexError);
});

test('escaped text matches itself', () => {
  fc.assert(fc.property(fc.string(), (text) => compileRegex(`(${escapeRegex(text)})`).test(text)));
});

test.each([
  ['$1-$2', 'db-7'],
  ['$1x', ''],
  ['${1}x', 'dbx'],
  ['$host ${host}', 'db db'],
  ['$$1 $', '$1 $'],
  ['$$$1$$$$x${', '$db$$x${'],
  ['$9$01$constructor', ''],
])('expands %s as Go does', (template, expanded) => {
  const regex = compileRegex('(?P<host>.*):(\\d)');
  expect(compileTemplate(template, regex)(regex.match('db:7'))).toBe(expanded);
});

test.each([
  ['a1', '1 1 '],
  ['b2', '2  2'],
])('of groups with one name, the one that took part in %s counts', (text, expanded) => {
  const regex = compileRegex(String.raw`a(?P<n>\d)|b(?<n>\d)|[(?P<n>]|\Q(?P<n>`);
  expect(compileTemplate('$n $1 $2', regex)(regex.match(text))).toBe(expanded);
  expect([regex.test('(?P<n>'), regex.test('_')]).toEqual([true, false]);
});

test("groups lie where the library's own matcher finds them", () => {
  const patterns = textOf('a', 'b', '|', '(.*)', '(.+)', '(a*?)', '(b)?', '(?m)', '$', '\\.', '\\Q.', '😀');
  fc.assert(
    fc.property(patterns, textOf('a', 'b', '.', '\n', '😀'), (pattern, text) => {
      const matcher = RE2JS.compile(pattern, RE2JS.DOTALL).matcher(text);
      const spanOf = (_, i) => (matcher.start(i) < 0 ? undefined : [matcher.start(i), matcher.end(i)]);
      const spans = matcher.matches() ? Array.from({ length: matcher.groupCount() + 1 }, spanOf) : undefined;
      expect(compileRegex(pattern).match(text)?.spans).toEqual(spans);
    }),
    { numRuns: 1000 },
  );
});
