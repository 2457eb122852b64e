import { afterEach, describe, expect, test } from 'vitest';
import { runPromscope, startPromscope } from '../support/command';
import { stoppedAfter } from '../support/per-test';
import { fixturePath, readFixture, RELEASES } from './profile';
import { RECORDED, recordedSeries, withoutTimes } from './recording';

const started = stoppedAfter(afterEach);

describe.each(RELEASES)('a recording saved by %s', (release) => {
  const file = fixturePath(release, 'recording.rw2');
  const { instance, scrapedAt } = readFixture(release, 'recording');

  test('gives promscope query every sample, at its time', async () => {
    const { status, stdout, stderr } = await runPromscope(['query', RECORDED, file, '--json', '--strict']);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    const { result } = JSON.parse(stdout).data;
    expect(withoutTimes(result)).toEqual(recordedSeries(instance));
    for (const { values, histograms } of result) {
      (values ?? histograms).forEach(([time], i) => expect(time).toBeCloseTo(scrapedAt[i], 0));
    }
  });

  test('keeps its stale marker, bucket schema, exemplars and metadata', async () => {
    const { url } = await started(startPromscope([file]));
    const get = async (path, params = {}) =>
      (await (await fetch(`${url}/api/v1/${path}?${new URLSearchParams(params)}`)).json()).data;
    const values = async (query, time) =>
      (await get('query', { query, time })).result.map(({ value }) => +value[1]);
    expect(await values('worker_busy', scrapedAt[1] + 1)).toEqual([1]);
    expect(await values('worker_busy', scrapedAt[2] + 1)).toEqual([]);
    // The median is a fifth of the way through (2, 4], on an exponential scale.
    expect(await values('histogram_quantile(0.5, ship_seconds)', scrapedAt[3] + 1)).toEqual([
      expect.closeTo(2 ** 1.2, 12),
    ]);
    const [{ exemplars }] = await get('query_exemplars', { query: 'orders_total' });
    expect(exemplars.map(({ labels, value }) => [labels, value])).toEqual(
      [1, 2, 3, 4].map((n) => [{ trace_id: `order-${n}` }, '1']),
    );
    expect(await get('metadata')).toMatchObject({
      orders_total: [{ type: 'counter', help: 'Orders taken.' }],
      pack_seconds: [{ type: 'histogram', help: 'Time to pack.' }],
      ship_seconds: [{ type: 'histogram', help: 'Time to ship.' }],
      worker_busy: [{ type: 'gauge', help: 'Whether it works.' }],
    });
  });
});
