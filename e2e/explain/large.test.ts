import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { explainAggregation } from '../../src/explain/nodes/aggregation';
import { findingsOf, querierOf } from '../../src/explain/shop.testing';
import { parseQuery } from '../../src/promql/parse';
import { HttpSource } from '../../src/sources/http/http-source';
import { LocalSource } from '../../src/sources/local-source';
import { startPrometheus } from '../support/peers';
import { remoteWrite } from '../support/remote-write';
import { missing } from '../support/requirements';
import { fleetStore } from './fleet.testing';

const store = fleetStore();
const saying = (text: string) => expect.stringContaining(text);
const showing = (...texts: string[]) => texts.map(saying);

const CASES = {
  'big_metric * on (pod) group_left (team) big_info': {
    title: saying('differ in pod only by case'),
    detail: expect.stringMatching(/ or 29,998 more on the left, .* or 29,998 more on the right/),
    fixes: [],
  },
  'big_metric{pod="pod-29999"} * on (pod) group_left (team) big_info': {
    title: saying('differ in pod only by case'),
    examples: showing('"pod-29999"', '"Pod-29999"'),
  },
  'big_metric{pod="pod-29999"} * on (pod) group_left (team) big_owner': {
    examples: showing('"pod-29999"', '"pod-29999"'),
    buttons: ['Copy pod_name to pod'],
    counts: [1],
  },
  'big_metric{pod="pod-29999"} / big_cap': {
    examples: showing('"pod-29999"', '"pod-29999"'),
    buttons: ['Match with ignoring (unit)'],
    counts: [1],
  },
  'topk(5, big_metric) / big_cap': { buttons: ['Match with ignoring (unit)'], counts: [5] },
  'big_metric{pod="POD-9999"}': { fixes: ['big_metric{pod="pod-9999"}'] },
  'big_metric{pod="pod-29999x"}': { fixes: ['big_metric{pod="pod-29999"}'] },
  'big_metric{pod=~"9999"}': { detail: saying('match "pod-19999", "pod-29999" and "pod-9999".') },
  'big_metric{pod=~"pod"}': { detail: saying('it would match at least "pod-') },
  'big_metric{pod="nothing"}': { detail: saying(' or 29,992 more.') },
  '{__name__=~"big_metric|rare", zoen="a"}': {
    detail: saying('Their labels are job, ns, pod and zone.'),
    buttons: ['Use zone'],
  },
  'label_replace(big_metric, "pod", "x", "", "")': { title: saying('gives at least ') },
  'histogram_quantile(0.9, wait_bucket)': { title: 'The quantile is NaN for 1,000 of 1,500 series' },
};

function tellsTheWhole(source) {
  it.each(Object.entries(CASES))('%s', async (query, expected) => {
    const { findings, cutShort } = await findingsOf(source(), query);
    expect(findings[0]).toMatchObject(expected);
    expect(cutShort).toBeUndefined();
  });

  it('counts all that topk keeps', async () => {
    const { querier } = await querierOf(source());
    const { groups } = await explainAggregation(parseQuery('topk(15000, big_metric)'), querier);
    expect(groups).toMatchObject([{ size: 30_000, resultCount: 15_000 }]);
  });
}

describe('with more series than are fetched, locally', () => {
  const source = new LocalSource(store);
  tellsTheWhole(() => source);
});

describe.skipIf(missing('prometheus'))('with more series than are fetched, on a real Prometheus', () => {
  let prometheus;

  beforeAll(async () => {
    prometheus = await startPrometheus({ flags: ['--storage.tsdb.retention.time=100y'] });
    await remoteWrite(prometheus.url, store);
  });
  afterAll(() => prometheus?.stop());

  tellsTheWhole(() => new HttpSource({ url: prometheus.url }));
});
