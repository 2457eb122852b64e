import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rateCalculation } from '../model/math/extrapolation';
import { MINUTE } from '../model/time/duration';
import { FUNCTIONS } from '../promql/catalogue/catalogue';
import { parseQuery } from '../promql/parse';
import { Store } from '../store/store';
import { xxh64 } from './aggregations/limit';
import { asking, storeOf } from './engine.testing';
import { DEFINITIONS } from './functions/call';

it('defines exactly the functions of the catalogue', () => {
  expect([...DEFINITIONS.keys()].sort()).toEqual([...FUNCTIONS.keys()].sort());
});

describe('options', () => {
  const store = storeOf(['a{x="1"} 1 2 3', 'b{x="1"} 2 4 6']);
  const query = 'sum by (__name__) (rate({x="1"}[2m]))';

  it('drops names at once by default, as Prometheus does', async () => {
    await expect(asking(store).at(2, query)).rejects.toThrow('same labelset');
    expect(await asking(store).at(2, 'label_join(-a, "was", "", "__name__")')).toEqual({ '{x="1"}': -3 });
  });

  it('drops names last when asked', async () => {
    const { at } = asking(store, { delayedNameRemoval: true });
    expect(await at(2, 'label_join(-a, "was", "", "__name__")')).toEqual({ '{was="a", x="1"}': -3 });
  });

  it('reads start times only when asked', async () => {
    const started = storeOf(['c _ _ 30'], MINUTE);
    expect(await asking(started).at(2, 'increase(c[2m]) or start_timestamp(c)')).toEqual({});
    expect(await asking(started, { startTimestamps: true }).at(2, 'increase(c[2m])')).toEqual({ '{}': 30 });
  });
});

it('merges series that lose their names at different times, except in a range function', async () => {
  const { until } = asking(storeOf(['a{x="1"} 1 stale', 'b{x="1"} _ 2']));
  expect(await until(1, 'abs({x="1"})')).toEqual({ '{x="1"}': [1, 2] });
  await expect(until(1, 'sum_over_time({x="1"}[1m])')).rejects.toThrow('same labelset');
});

it('follows a join partner that changes over time, and minds duplicates only where they are matched', async () => {
  const { until } = asking(storeOf(['m 1 2 stale _', 'i{v="1"} 1 stale 1 1', 'i{v="2"} _ 1 1 1']));
  expect(await until(3, 'm * on () group_left (v) i')).toEqual({
    '{v="1"}': [1, null, null, null],
    '{v="2"}': [null, 2, null, null],
  });
  await expect(until(3, 'vector(1) * on () group_left (v) i')).rejects.toThrow('found duplicate series');
});

it('sees a reset in a window that follows one with both kinds of sample', async () => {
  const { engine, at } = asking(storeOf(['m {{count:1}} 100 10 20']));
  const grid = { start: 2 * MINUTE, end: 3 * MINUTE, step: MINUTE };
  const [{ present, values }] = (await engine.range(parseQuery('increase(m[3m])'), grid)).result.series;
  expect([...present, values[1]]).toEqual([0, 1, 30]);
  expect(await at(3, 'increase(m[3m])')).toEqual({ '{}': 30 });
});

it("reads info series at the time of the argument's selector", async () => {
  const lines = [
    'm{job="a"} 1 2 3',
    'target_info{job="a", v="old"} 1 stale',
    'target_info{job="a", v="new"} _ 1 1',
  ];
  const { at } = asking(storeOf(lines));
  expect(await at(2, 'info(m)')).toEqual({ 'm{job="a", v="new"}': 3 });
  expect(await at(2, 'info(m offset 2m)')).toEqual({ 'm{job="a", v="old"}': 1 });
  expect(await at(2, 'info(max_over_time(m[1m:] @ 0))')).toEqual({ '{job="a", v="old"}': 1 });
});

it('refuses a duration that divides by zero', async () => {
  await expect(asking(new Store()).at(0, 'm offset min_of(1m / step(), 1m)')).rejects.toThrow(
    'division by zero',
  );
});

it('treats labels named __proto__ and constructor as text', async () => {
  const { at } = asking(storeOf(['m{__proto__="a", constructor="b"} 1', 'm{__proto__="a"} 2']));
  expect(await at(0, 'sum by (__proto__, toString) (m)')).toEqual({ '{__proto__="a"}': 3 });
  expect(await at(0, 'count_values("constructor", m)')).toEqual({
    '{constructor="1"}': 1,
    '{constructor="2"}': 1,
  });
});

it('computes as Go does where JavaScript differs', async () => {
  const { at } = asking(new Store());
  const value = async (query) => (await at(0, query))['{}'];
  expect(await value('vector(1) ^ NaN')).toBe(1);
  expect(await value('vector(-1) ^ Inf')).toBe(1);
  expect(await value('year(vector(1e14))')).toBe(3_170_843);
  expect(await value('day_of_year(vector(-1))')).toBe(365);
});

it('hashes as XXH64 does, at every length of tail', () => {
  const hash = (text) => xxh64(new TextEncoder().encode(text)).toString(16);
  expect(hash('')).toBe('ef46db3751d8e999');
  expect(hash('Nobody inspects the spammish repetition')).toBe('fbcea83c8a378bf1');
});

it('says where each annotation comes from', async () => {
  const { engine } = asking(storeOf(['g 1 2', 'b{le="1"} 5 5', 'b{le="+Inf"} 3 2']));
  const query = 'quantile(1.5, rate(g[5m])) or histogram_quantile(0.5, (b))';
  const { annotations } = await engine.range(parseQuery(query), { start: 0, end: MINUTE, step: MINUTE });
  expect(annotations.map(({ level, span }) => [level, query.slice(span.from, span.to)])).toEqual([
    ['warning', '1.5'],
    ['info', 'g[5m]'],
    ['info', 'b'],
  ]);
  expect(annotations[2].message).toContain(
    ', from buckets +Inf to +Inf, with a max diff of 3, over 2 samples from 1970-01-01T00:00:00Z to 1970-01-01T00:01:00Z',
  );
});

it.each(['m', 'm[5m]', 'm[5m:1m]'])('cuts %s to a limit, and warns only then', async (query) => {
  const { engine } = asking(storeOf(['m{i="1"} 1', 'm{i="2"} 1', 'm{i="3"} 1']));
  for (const [limit, length, warnings] of [
    [2, 2, 1],
    [3, 3, 0],
    [0, 3, 0],
  ]) {
    const { result, annotations } = await engine.instant(parseQuery(query), 0, { limit });
    expect([(result.samples ?? result.series).length, annotations.length]).toEqual([length, warnings]);
  }
});

it('gives the very number that the explanation of a rate works out', async () => {
  const samples = fc.array(fc.tuple(fc.integer({ min: 1, max: 90_000 }), fc.integer({ min: -5, max: 900 })), {
    maxLength: 12,
  });
  await fc.assert(
    fc.asyncProperty(samples, fc.constantFrom('rate', 'increase', 'delta'), async (gapsAndValues, name) => {
      const store = new Store();
      let time = 0;
      for (const [gap, value] of gapsAndValues)
        store.float(store.series(['__name__', 'c']), (time += gap), value / 7);
      const { engine, at } = asking(store);
      const [series] = (await engine.instant(parseQuery('c[4m]'), 5 * MINUTE)).result.series;
      const calculation = series && rateCalculation(name, series, { start: MINUTE, end: 5 * MINUTE });
      expect((await at(5, `${name}(c[4m])`))['{}']).toBe(calculation?.value);
    }),
  );
});

it.each(['-a', '{__name__=~"b|c"}'])(
  'refuses a group modifier that makes two series of %s alike',
  async (many) => {
    const { at } = asking(storeOf(['a{v="1"} 1', 'a{v="2"} 1', 'b 1', 'c 1', 'one{v="3"} 1']));
    await expect(at(0, `${many} * on () group_left (v) one`)).rejects.toThrow('must ensure unique matches');
  },
);
