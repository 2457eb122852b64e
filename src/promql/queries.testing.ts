import fc from 'fast-check';
import { quote } from '../model/text/strings';
import { AGGREGATIONS, FUNCTIONS } from './catalogue/catalogue';
import { parseQuery } from './parse';

const POSITIONS = /^(from|to|labelSpans|\w+Span)$/;

/** A syntax tree without its positions and unset fields, for comparing. */
export function bare(node) {
  if (Array.isArray(node)) return node.map(bare);
  if (typeof node !== 'object') return node;
  const fields = Object.entries(node).filter(([key, value]) => !POSITIONS.test(key) && value !== undefined);
  return Object.fromEntries(fields.map(([key, value]) => [key, bare(value)]));
}

export const treeOf = (query: string) => bare(parseQuery(query));

const pick = (words: string) => fc.constantFrom(...words.split(' '));
const text = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.join(''));
const maybe = (part) => fc.oneof({ arbitrary: fc.constant(''), weight: 2 }, part);
const list = (item, minLength = 0) =>
  fc.array(item, { minLength, maxLength: 3 }).map((items) => items.join(', '));

/**
 * Well-typed queries as text, full of the awkward cases: keywords as names, odd numbers, any string.
 * With `recent` off, only what Prometheus 3.5 knows.
 */
export function queries({ recent = true } = {}) {
  const anyString = fc
    .oneof(fc.string({ unit: 'binary', maxLength: 5 }), pick('a" b\\ $x [[y]] <b> __proto__ \n #'))
    .map(quote);
  const string = fc.oneof(anyString, pick(`'it\\'s' \`a\\.b\` "\\x41\\101\\u00e9" "\\xc3\\xa9"`));
  const number = pick('0 1 2. .5 1.5e3 1E-7 0x1f 017 1_000 Inf nan 1e21 0.1 5m 1h30m 1ms 0s');
  const label = pick('job le by on sum offset bool group_left __proto__ "service.name" "without" "inf"');
  const matcher = fc.oneof(
    text(label, pick('= !='), string),
    text(label, pick('=~ !~'), pick('"a|b" ".*" `\\d+`')),
  );
  const name = pick('up http_total a:b:c :x offset sum by and fill start step anchored SUM');
  const selector = fc.oneof(
    text(name, maybe(text('{', list(matcher), '}'))),
    text(
      '{',
      pick('"http.requests" "on" "inf" job="x" __name__=~"a.+"'),
      maybe(text(', ', list(matcher, 1))),
      '}',
    ),
    text('{', matcher, ', __name__="late"}'),
  );
  const literal = pick('5m 1h30m 90 1.5 1d 0.0005');
  const { duration } = fc.letrec((tie) => ({
    duration: fc.oneof(
      { maxDepth: 2 },
      literal,
      text(tie('duration'), pick('+ - * / % ^'), tie('duration')),
      text('(', tie('duration'), ')'),
      ...(recent
        ? [
            pick('step() RANGE() -step()'),
            text(pick('min_of( max_of('), tie('duration'), ',', tie('duration'), ')'),
          ]
        : []),
    ),
  }));
  const offset = text(
    ' offset ',
    fc.oneof(text(maybe(pick('- +')), literal), recent ? text(pick('- +'), '(', duration, ')') : literal),
  );
  const at = text(' @ ', pick('100 -1.5 1e9 start() END()'));
  const shift = fc.oneof(text(maybe(at), maybe(offset)), maybe(text(' offset (', duration, ')', at)));
  const extension = recent ? maybe(text(' ', pick('anchored smoothed'))) : '';
  const clause = (keywords) => text(' ', pick(keywords), ' (', list(label), ') ');
  const arithmetic = pick(`+ - * / % ^ atan2`);
  const comparison = pick(`== != < <= > >=${recent ? ' </ >/' : ''}`);
  const fill = recent
    ? maybe(fc.constantFrom(' fill(0) ', ' fill_left(-1) ', ' fill_right(NaN) fill_left(1) '))
    : '';
  const matching = maybe(
    fc.oneof(
      clause('on ignoring'),
      text(clause('on IGNORING'), pick('group_left group_right'), ' (', maybe(pick('extra')), ') '),
    ),
  );
  const known = (signatures, returns) =>
    [...signatures.values()].filter(
      (one) => one.returns === returns && one.name !== 'info' && (recent || !RECENT.test(one.name)),
    );

  const { vector, scalar, matrix } = fc.letrec((tie) => {
    const args = ({ params }) =>
      fc
        .tuple(...params.map(({ type }) => (type === 'string' ? anyString : tie(type))))
        .map((all) => all.join(', '));
    const calls = (returns) =>
      fc.oneof(...known(FUNCTIONS, returns).map((one) => text(one.name, '(', args(one), ')')));
    const operand = fc.oneof(text(selector, shift), text('(', tie('vector'), ')'));
    const deep = { maxDepth: 3, depthIdentifier: 'query' };
    return {
      scalar: fc.oneof(
        deep,
        number,
        calls('scalar'),
        text('(', tie('scalar'), ')'),
        text(pick('- +'), tie('scalar')),
        text(tie('scalar'), ' ', arithmetic, ' ', tie('scalar')),
      ),
      matrix: fc.oneof(
        deep,
        text(selector, '[', duration, ']', extension, shift),
        text(operand, '[', duration, ':', maybe(duration), ']', shift),
      ),
      vector: fc.oneof(
        deep,
        text(selector, shift),
        calls('vector'),
        fc.oneof(
          ...known(AGGREGATIONS, 'vector').flatMap((one) => [
            text(one.name, maybe(clause('by without')), '(', args(one), ')'),
            text(one.name.toUpperCase(), '(', args(one), ')', clause('BY without')),
          ]),
        ),
        text(pick('- +'), tie('vector')),
        text(tie('vector'), ' ', fc.oneof(arithmetic, comparison), ' ', tie('vector')),
        text(
          '(',
          operand,
          ' ',
          fc.oneof(arithmetic, comparison, fc.constant('> bool')),
          ' ',
          matching,
          fill,
          operand,
          ')',
        ),
        text(tie('vector'), ' ', pick('and OR unless'), ' ', maybe(clause('on ignoring')), tie('vector')),
        text('(', operand, ' ', arithmetic, ' (', tie('scalar'), '))'),
      ),
    };
  });
  return fc.oneof({ arbitrary: vector, weight: 6 }, scalar, matrix);
}

const RECENT =
  /^(start|end|step|range|min_of|max_of|start_timestamp|histogram_quantiles|(ts_of_)?first_over_time)$/;
