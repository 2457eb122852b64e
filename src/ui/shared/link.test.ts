import { expect, test } from 'vitest';
import { formatLink, parseLink, withChanges } from './link';

test.each([
  ['', 'query'],
  ['#/', 'query'],
  ['#/graph?g0.expr=up', 'query'],
  ['#/histograms/', 'histograms'],
  ['#relabel', 'relabel'],
  ['#/constructor', undefined],
])('the link %j names the page %s', (link, page) => {
  expect(parseLink(link).page).toBe(page);
});

test('any text survives a link', () => {
  const query = 'a{b="?&#%+ \\n"} # é\n';
  const link = formatLink('query', withChanges(new URLSearchParams('old=1'), { q: query, old: undefined }));
  expect([...parseLink(link).params]).toEqual([['q', query]]);
});
