import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { labelsFromObject } from '../../src/model/labels/labels';
import { HttpSource } from '../../src/sources/http/http-source';
import { LocalSource } from '../../src/sources/local-source';
import { Store } from '../../src/store/store';
import {
  countValues,
  namesMatcher,
  rankMetrics,
  findMatching,
  labelCardinality,
} from '../../src/ui/metrics/cardinality/counting';
import { startPrometheus, startVictoriaMetrics } from '../support/peers';
import { remoteWrite } from '../support/remote-write';
import { missing } from '../support/requirements';

const NOW = Date.now() - 60_000;
const AWKWARD = 'a "b"\\\n<i>';
const FAMILY = namesMatcher(['work.seconds_count', 'work.seconds_sum']);
const { signal } = new AbortController();

/** 2 names × 1,000 users × 3 zones, of which one zone has no label. */
function manySeries() {
  const store = new Store();
  for (const __name__ of ['work.seconds_count', 'work.seconds_sum']) {
    for (let user = 0; user < 1_000; user++) {
      for (const zone of [AWKWARD, 'b', ''])
        store.float(store.series(labelsFromObject({ __name__, 'user.id': `u${user}`, zone })), NOW, 1);
    }
  }
  return store;
}

async function startServer(start) {
  const server = await start();
  await remoteWrite(server.url, manySeries());
  return { source: new HttpSource({ url: server.url }), stop: server.stop, url: server.url };
}

const SOURCES = [
  ['local data', undefined, () => ({ source: new LocalSource(manySeries()) })],
  ['Prometheus', missing('prometheus'), () => startServer(startPrometheus)],
  ['VictoriaMetrics', missing('victoria-metrics'), () => startServer(startVictoriaMetrics)],
];

for (const [name, reason, open] of SOURCES) {
  describe.skipIf(reason)(`counting series in ${name}`, () => {
    let opened, counter;
    beforeAll(async () => {
      opened = await open();
      counter = { source: opened.source, info: await opened.source.describe(), now: NOW };
      const flushed = async () => {
        if (name === 'VictoriaMetrics') await fetch(`${opened.url}/internal/force_flush`);
        return (await findMatching(counter, [FAMILY], signal)).total;
      };
      await vi.waitUntil(async () => (await flushed()) === 6_000, { timeout: 60_000, interval: 500 });
    });
    afterAll(() => opened?.stop?.());

    test('many series are counted by the source and never fetched', async () => {
      const matching = await findMatching(counter, [FAMILY], signal);
      expect(matching.series).toBeUndefined();
      expect(matching.byName.map(({ count }) => count)).toEqual([3_000, 3_000]);
      expect(await labelCardinality(counter, matching, 'user.id', signal)).toEqual({
        values: 1_000,
        seriesWithout: 6,
      });
      expect(await labelCardinality(counter, matching, 'zone', signal)).toEqual({
        values: 2,
        seriesWithout: 2_000,
      });
      expect(await countValues(counter, matching, 'zone', signal)).toEqual(
        ['', AWKWARD, 'b'].map((zone) => ({ name: zone, count: 2_000 })),
      );
    });

    test('a few are fetched, and give the same numbers as the source does', async () => {
      const fetched = await findMatching(
        counter,
        [FAMILY, { name: 'user.id', op: '=~', value: 'u1.' }],
        signal,
      );
      const unfetched = { ...fetched, series: undefined };
      expect(fetched.series).toHaveLength(60);
      for (const label of ['user.id', 'zone']) {
        expect(await labelCardinality(counter, fetched, label, signal)).toEqual(
          await labelCardinality(counter, unfetched, label, signal),
        );
        expect(await countValues(counter, fetched, label, signal)).toEqual(
          await countValues(counter, unfetched, label, signal),
        );
      }
    });

    test('a query can stand in for statistics', async () => {
      const { seriesCount, seriesByMetric } = await rankMetrics(counter, signal);
      expect([seriesCount, seriesByMetric.map(({ count }) => count)]).toEqual([6_000, [3_000, 3_000]]);
    });
  });
}
