import { afterEach, describe, expect, it } from 'vitest';
import { contentsOf, load } from '../../src/formats/load.testing';
import { encodeRemoteWrite } from '../../src/formats/remote-write/encode';
import { LocalSource } from '../../src/sources/local-source';
import { scrapeOnce } from '../../src/sources/scrape/scrape-once';
import { Scraper } from '../../src/sources/scrape/scraper';
import { startPrometheus } from '../support/peers';
import { stoppedAfter } from '../support/per-test';
import { waitFor } from '../support/processes';
import { missing } from '../support/requirements';
import { startStandIn } from '../support/stand-in';

const started = stoppedAfter(afterEach);

function record(url) {
  const scraper = new Scraper([{ url }], 50, () => undefined);
  void started({ stop: () => scraper.pause() });
  scraper.resume();
  const { store } = scraper.recording;
  const source = new LocalSource(store);
  const samplesOf = async (query, time = store.span.end) =>
    (await source.instant(query, time)).result.samples;
  const moreScrapes = (count, { scrapes } = scraper.status) =>
    waitFor('scrapes', () => scraper.status.scrapes >= scrapes + count);
  return { scraper, store, samplesOf, moreScrapes };
}

it.skipIf(missing('prometheus'))(
  'records Prometheus’s native histograms, and saves all that it recorded',
  async () => {
    const prometheus = await started(startPrometheus());
    const { scraper, store, samplesOf, moreScrapes } = record(`${prometheus.url}/metrics`);
    await moreScrapes(1);
    for (let i = 0; i < 7; i++) await (await fetch(`${prometheus.url}/api/v1/labels`)).text();
    await moreScrapes(3);
    const selector = '{handler="/api/v1/labels"}';
    const [{ histogram }] = await samplesOf(`prometheus_http_request_duration_seconds${selector}`);
    expect([histogram.schema, histogram.count]).toEqual([3, 7]);
    expect(
      (await samplesOf(`prometheus_http_requests_total${selector}`)).map(({ value }) => value),
    ).toContain(7);

    await prometheus.stop();
    await moreScrapes(3);
    scraper.pause();
    expect(await samplesOf(`prometheus_http_request_duration_seconds${selector}`)).toEqual([]);
    const reopened = await load(encodeRemoteWrite((sink) => store.replay(sink)));
    expect(reopened.diagnostics).toEqual([]);
    expect(reopened.series).toEqual(contentsOf(store));
    expect(reopened.store.families).toEqual(store.families);
    expect(Object.values(reopened.values)).toContain('stale');
  },
);

it('survives the target going away and coming back', async () => {
  const target = await started(startStandIn(() => ({ body: 'a 1\n' })));
  const { scraper, samplesOf, moreScrapes } = record(target.url);
  const state = async () =>
    (await samplesOf('{__name__=~"a|up"}')).map(({ labels, value }) => `${labels[1]}=${value}`).sort();
  await moreScrapes(1);
  expect(await state()).toEqual(['a=1', 'up=1']);
  await target.stop();
  await moreScrapes(3);
  expect(await state()).toEqual(['up=0']);
  expect(scraper.status.targets[0].failure.kind).toBe('unreachable');
  await started(startStandIn(() => ({ body: 'a 2\n' }), target.port));
  await moreScrapes(3);
  expect(await state()).toEqual(['a=2', 'up=1']);
  expect(scraper.status.targets[0].failure).toBeUndefined();
});

it('records nothing while paused, and leaves a gap there', async () => {
  const target = await started(startStandIn(() => ({ body: 'a 1\n' })));
  const { scraper, store, samplesOf, moreScrapes } = record(target.url);
  await moreScrapes(2);
  scraper.pause();
  const [{ end }, pausedAt] = [store.span, Date.now()];
  await waitFor('several intervals', () => Date.now() > pausedAt + 300);
  expect(store.span.end).toBe(end);
  scraper.resume();
  await moreScrapes(1);
  expect(await samplesOf('a', end)).toHaveLength(1);
  expect(await samplesOf('a', pausedAt + 200)).toEqual([]);
  expect(await samplesOf('a')).toHaveLength(1);
});

describe('a scrape', () => {
  const scrapeOf = async (reply) => scrapeOnce({ url: (await started(startStandIn(() => reply))).url });

  it.each([
    [{ status: 404 }, /404/],
    [{ status: 401 }, /401/],
    [{ body: '<!doctype html><title>Shop</title>' }, /does not answer with metrics.*Shop/],
    [{ body: 'all is well\n' }, /does not answer with metrics/],
  ])('of %j fails', async (reply, message) => {
    const { samples, failure } = await scrapeOf(reply);
    expect([samples, failure.message]).toEqual([undefined, expect.stringMatching(message)]);
  });

  it('of nothing works', async () => expect((await scrapeOf({ body: '' })).samples.sampleCount).toBe(0));

  it('with a bad line keeps the rest, and names the line', async () => {
    const { samples, diagnostic } = await scrapeOf({ body: '# TYPE a gauge\na 1\nb{ 2\nc 3\n' });
    expect(samples.sampleCount).toBe(2);
    expect(diagnostic).toMatchObject({ id: 'syntax-error', place: { line: 3 } });
    expect(diagnostic.detail).toContain('Prometheus would reject');
  });
});
