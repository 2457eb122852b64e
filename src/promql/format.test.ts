import fc from 'fast-check';
import { expect, it, test } from 'vitest';
import { formatQuery } from './format';
import { queries, treeOf } from './queries.testing';
import { isComment, tokensOf } from './tokens';

it.each([
  ['SUM(rate(x{a="b",c=~`d`,}[5m]OFFSET 1h))BY(job)', 'sum by (job) (rate(x{a="b", c=~`d`}[5m] offset 1h))'],
  ['a/ON(x)GROUP_LEFT b>BOOL -0x1F', 'a / on (x) group_left b > bool -0x1F'],
  ['x[1m*2:]@start()', 'x[1m * 2:] @ start()'],
  ['rate(x)', 'rate(x)'],
  ['$agg($m{a="$x",$f}[[[i]]])by($l,[[k]])>${t}', '$agg by ($l, [[k]]) ($m{a="$x", $f}[[[i]]]) > ${t}'],
  ['rate(node_${x}_total[$__rate_interval:${n}s])', 'rate(node_${x}_total[$__rate_interval:${n}s])'],
])('%s becomes %s', (query, formatted) => expect(formatQuery(query)).toBe(formatted));

test('a long query breaks from the outside in, with each operator on a line of its own', () => {
  const requests = (code) =>
    `sum by (job) (rate(http_server_requests_total{namespace="production",code=~"${code}"}[$__rate_interval]))`;
  expect(formatQuery(`(${requests('5..')}/${requests('.+')})>0.01`)).toBe(`(
    sum by (job) (
      rate(http_server_requests_total{namespace="production", code=~"5.."}[$__rate_interval])
    )
  /
    sum by (job) (
      rate(http_server_requests_total{namespace="production", code=~".+"}[$__rate_interval])
    )
) > 0.01`);
});

test('comments stay with what they are about', () => {
  expect(formatQuery('# Errors\nsum(a{\n# only ours\njob="x", # for now\ncode="500"})  # total\n# The end'))
    .toBe(`# Errors
sum(
  a{
    # only ours
    job="x", # for now
    code="500"
  }
) # total
# The end`);
  expect(formatQuery('# Ratio\na/b # of all')).toBe('# Ratio\na / b # of all');
});

test('a syntax error is refused with its cause', () => {
  expect(() => formatQuery('sum(a')).toThrow('unclosed left parenthesis');
});

test('formatting keeps the tree and every comment, wherever they are', () => {
  const comments = (text) =>
    tokensOf(text)
      .filter(isComment)
      .map((comment) => comment.text)
      .sort();
  fc.assert(
    fc.property(queries(), fc.array(fc.nat(), { maxLength: 4 }), (plain, places) => {
      const ends = tokensOf(plain).flatMap(({ text, to }) =>
        /^([(){},[\]*/=@]|by|on|offset)$/.test(text) ? [to] : [],
      );
      const chosen = [...new Set(places.map((place) => [0, ...ends][place % (ends.length + 1)]))].sort(
        (a, b) => b - a,
      );
      const query = chosen.reduce(
        (text, at) => `${text.slice(0, at)}${at % 2 ? '\n' : ' '}# note ${at}\n${text.slice(at)}`,
        plain,
      );
      const formatted = formatQuery(query);
      expect(treeOf(formatted)).toEqual(treeOf(plain));
      expect(comments(formatted)).toEqual(comments(query));
      if (chosen.length === 0) expect(formatQuery(formatted)).toBe(formatted);
    }),
    { numRuns: 600 },
  );
});
