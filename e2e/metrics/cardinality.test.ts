import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import {
  cardinalityRequest,
  countValues,
  labelCardinality,
  seriesRequest,
  statisticsRequest,
  valuesRequest,
} from '../../src/metrics/cardinality';
import { labelsFromObject, METRIC_NAME } from '../../src/model/labels/labels';
import { oneOf } from '../../src/model/labels/matchers';
import { QueryClient } from '../../src/sources/client/client';
import { HttpSource } from '../../src/sources/http/http-source';
import { LocalSource } from '../../src/sources/local-source';
import { Store } from '../../src/store/store';
import { startPrometheus, startVictoriaMetrics } from '../support/peers';
import { remoteWrite } from '../support/remote-write';
import { missing } from '../support/requirements';

const NOW = Date.now() - 60_000;
const AWKWARD = 'a "b"\\\n<i>';
const FAMILY = oneOf(METRIC_NAME, ['work.seconds_count', 'work.seconds_sum']);
const COUNTED = { matchers: [FAMILY], time: NOW };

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
    let opened, client;
    beforeAll(async () => {
      opened = await open();
      const flushed = async () => {
        if (name === 'VictoriaMetrics') await fetch(`${opened.url}/internal/force_flush`);
        // A client keeps its answers.
        client = await QueryClient.open(opened.source);
        return (await client.send(seriesRequest(COUNTED))).total;
      };
      await vi.waitUntil(async () => (await flushed()) === 6_000, { timeout: 60_000, interval: 500 });
    });
    afterAll(() => opened?.stop?.());

    test('many series are counted by the source and never fetched', async () => {
      expect((await client.send(seriesRequest(COUNTED))).series).toBeUndefined();
      const values = async (label) => (await client.send(valuesRequest(COUNTED, label))).counts;
      const cardinality = (label) => client.send(cardinalityRequest(COUNTED, label));
      expect((await values('__name__')).map(({ count }) => count)).toEqual([3_000, 3_000]);
      expect(await cardinality('user.id')).toEqual({ values: 1_000, seriesWithout: 6, total: 6_000 });
      expect(await cardinality('zone')).toEqual({ values: 2, seriesWithout: 2_000, total: 6_000 });
      expect(await values('zone')).toEqual(['', AWKWARD, 'b'].map((zone) => ({ name: zone, count: 2_000 })));
    });

    test('a few are fetched, and give the same numbers as the source does', async () => {
      const matchers = [FAMILY, { name: 'user.id', op: '=~', value: 'u1.' }];
      const fetched = await client.send(seriesRequest({ matchers, time: NOW }));
      const unfetched = { ...fetched, series: undefined };
      expect(fetched.series).toHaveLength(60);
      for (const label of ['user.id', 'zone']) {
        expect(await labelCardinality(client, fetched, label)).toEqual(
          await labelCardinality(client, unfetched, label),
        );
        expect(await countValues(client, fetched, label)).toEqual(
          await countValues(client, unfetched, label),
        );
      }
    });

    test('a query can stand in for statistics', async () => {
      const { seriesCount, seriesByMetric } = await client.send(statisticsRequest(true));
      expect([seriesCount, seriesByMetric.map(({ count }) => count)]).toEqual([6_000, [3_000, 3_000]]);
    });
  });
}
