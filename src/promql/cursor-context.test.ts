import { expect, it } from 'vitest';
import { cursorContext } from './cursor-context';
import { parser } from './generated/parser';
import { printSelector } from './print';

/** `‸` marks the cursor. */
function contextAt(marked: string) {
  const text = marked.replace('‸', '');
  const context = cursorContext(text, parser.parse(text), marked.indexOf('‸'));
  return (
    context && {
      ...context,
      replaces: text.slice(context.from, context.to),
      selectors: context.selectors?.map(printSelector),
    }
  );
}

it.each([
  ['‸', { kind: 'operand', typed: '' }],
  ['sum(ra‸te(x', { kind: 'operand', typed: 'ra', replaces: 'rate' }],
  ['a + job:re‸', { kind: 'operand', typed: 'job:re' }],
  ['http.ser‸', { kind: 'operand', typed: 'http.ser' }],
  ['topk(5, ‸)', { kind: 'operand' }],
  ['sum by (a) (x‸', { kind: 'operand' }],
  ['a > b‸', { kind: 'operand', keywords: ['bool', 'on', 'ignoring', 'fill', 'fill_left', 'fill_right'] }],
  ['a * on (x) g‸', { kind: 'operand', keywords: expect.arrayContaining(['group_left']) }],
  ['a and on (x) g‸', { kind: 'operand', keywords: [] }],
  ['sum b‸', { kind: 'keyword', keywords: expect.arrayContaining(['by']) }],
  ['sum(x) w‸', { kind: 'keyword', keywords: ['by', 'without', 'and', 'or', 'unless', 'atan2'] }],
  ['abs(x) o‸', { kind: 'keyword', keywords: ['and', 'or', 'unless', 'atan2'] }],
  ['x[5m] o‸', { kind: 'keyword', keywords: expect.arrayContaining(['offset']) }],
  ['x @ ‸', { kind: 'keyword', keywords: ['start()', 'end()'] }],
  ['x[‸]', { kind: 'duration' }],
  ['x[1h:1‸', { kind: 'duration', typed: '1' }],
  ['x offset ‸', { kind: 'duration' }],
  ['x[$__r‸]', { kind: 'variable', typed: '$__r' }],
  ['x{‸}', { kind: 'labelName', selectors: ['x'] }],
  ['x{a="b", ‸', { kind: 'labelName', selectors: ['x{a="b"}'], taken: ['__name__', 'a'] }],
  ['x{jo‸, a=~"b", c="$c"}', { kind: 'labelName', typed: 'jo', selectors: ['x{a=~"b"}'] }],
  ['{"a.b", service.n‸}', { kind: 'labelName', typed: 'service.n', selectors: ['{"a.b"}'] }],
  ['x{"service.‸"}', { kind: 'labelName', typed: 'service.', replaces: '"service."' }],
  ['{"http.‸"}', { kind: 'labelValue', label: '__name__', typed: 'http.' }],
  ['sum by (a, ‸) (x{b="c"} + y)', { kind: 'labelName', selectors: ['x{b="c"}', 'y'], taken: ['a'] }],
  ['x / on (‸) y', { kind: 'labelName', selectors: ['x', 'y'] }],
  ['label_replace(x, "a", "$1", "j‸", "")', { kind: 'labelName', isArgument: true, selectors: ['x'] }],
  ['x{a=‸}', { kind: 'labelValue', label: 'a', replaces: '' }],
  ['x{a="b‸c", d="e"}', { kind: 'labelValue', typed: 'b', replaces: '"bc"', selectors: ['x{d="e"}'] }],
  ['x{"a.b"!="c‸', { kind: 'labelValue', label: 'a.b', replaces: '"c', selectors: ['x'] }],
  ['x{a=~"b|c‸d|e"}', { kind: 'labelValue', isRegex: true, isAlternative: true, typed: 'c', replaces: 'cd' }],
])('%s', (marked, context) => expect(contextAt(marked)).toMatchObject(context));

it.each(['x # ra‸', 'x > 5‸', 'x{a="b"‸}', 'x{a ‸}', 'sum by ‸', 'label_replace(x, "a‸"'])(
  '%s has nothing to complete',
  (marked) => {
    expect(contextAt(marked)).toBeUndefined();
  },
);
