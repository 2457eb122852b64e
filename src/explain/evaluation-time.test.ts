import { expect, it } from 'vitest';
import { parseQuery } from '../promql/parse';
import { printExpr } from '../promql/print';
import { selectorsIn } from '../promql/walk';
import { LocalSource } from '../sources/local-source';
import { Store } from '../store/store';
import { pinQueryEnds, timingOf } from './evaluation-time';
import { ancestorsOf } from './syntax';

const NOW = 7_210_000;

function timingOfSelector(query) {
  const root = parseQuery(query);
  return timingOf(ancestorsOf(root, selectorsIn(root)[0]), NOW);
}

it.each([
  ['sum(x offset 5m)', { time: NOW, shift: 0 }],
  ['x[10m:1m]', { time: 7_200_000, steps: 10, shift: 0 }],
  ['x[10m:1m] offset 1h', { time: 3_600_000, steps: 10, shift: -3_600_000 }],
  ['x[10m:5m] @ 1000', { time: 900_000, steps: 2, shift: 1_000_000 - NOW }],
  ['x[5s:1m]', { time: NOW, steps: 0, shift: 0 }],
  ['last_over_time(x[1m:1s])[5s:1m]', { time: NOW, steps: 0, shift: 0 }],
])('knows when %s evaluates its selector', (query, timing) => {
  expect(timingOfSelector(query)).toEqual(timing);
});

it.each([
  '[10m:1m]',
  '[10m:] offset 17m',
  '[1h:7m] offset -3m',
  '[10m:45s] @ 1000 offset 1m',
  '[10m:7m])[20m:5m] offset 1h',
  '[10m:7s] offset 2m)[20m:5m] @ 4000',
  '[10m:7s] @ end() offset 2m)[20m:5m] offset 1h',
])('agrees with the engine on the last step of %s', async (windows) => {
  const opening = 'last_over_time('.repeat(windows.split('[').length - 1);
  const query = `${opening}(x or vector(time()))${windows})`;
  const { result } = await new LocalSource(new Store()).instant(query, NOW);
  expect(timingOfSelector(query).time).toBe(result.samples[0].value * 1000);
});

it('writes out the ends of the query, and leaves other nodes as they are', () => {
  const root = parseQuery('topk(end(), -(a @ start())) + rate(b[5m:] @ end()) + rate(c[5m] @ 3)');
  const pinned = pinQueryEnds(root, { start: 1_000, end: 2_000 });
  expect(printExpr(pinned)).toBe(
    printExpr(parseQuery('topk(2, -(a @ 1)) + rate(b[5m:] @ 2) + rate(c[5m] @ 3)')),
  );
  expect(pinned.right).toBe(root.right);
});
