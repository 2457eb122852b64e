import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE } from '../../model/time/duration';
import { parseQuery } from '../../promql/parse';
import { printExpr } from '../../promql/print';
import { LocalSource } from '../../sources/local-source';
import { SourceError } from '../../sources/source-error';
import { Store } from '../../store/store';
import { CAUSES } from '../causes/causes';
import { MAX_REQUESTS } from '../limits';
import { INVALID_CALL_CHECKS } from '../lint/calls';
import { DATA_LINT_CHECKS, LINT_CHECKS } from '../lint/checks';
import { UNSET_VARIABLE_CHECKS } from '../lint/unset-variables';
import { addSeries, END, findingsOf, shopStore } from '../shop.testing';
import { CASES, runCase } from './cases.testing';

const shop = new LocalSource(shopStore());

async function firstFix(source, query: string) {
  return (await findingsOf(source, query)).findings.flatMap(({ fixes }) => fixes)[0];
}

async function valuesOf(source, query: string) {
  const { result } = await source.instant(query, END);
  return result.samples.map(({ value }) => value).sort((a, b) => a - b);
}

/** The shop, with some methods replaced. */
function shopWith(methods) {
  const own = ['describe', 'instant', 'range', 'labelValues', 'metadata'].map((name) => [
    name,
    shop[name].bind(shop),
  ]);
  return { ...Object.fromEntries(own), ...methods };
}

function failing(kind, message = 'no') {
  return () => Promise.reject(new SourceError({ kind, message }));
}

describe('findings', () => {
  it.each(CASES)('$file: $line', async ({ line, expected }) => {
    expect((await runCase(shop, line)).found).toBe(expected);
  });

  it('have a case for every check that local data can show', () => {
    const ids = [
      ...Object.values(CAUSES),
      INVALID_CALL_CHECKS,
      UNSET_VARIABLE_CHECKS,
      LINT_CHECKS,
      DATA_LINT_CHECKS,
    ].flatMap(Object.keys);
    const untested = ids.filter((id) => !CASES.some(({ expected }) => expected.includes(`  ${id}: `)));
    expect(untested).toEqual(['single-scrape', 'too-large', 'refused-by-server', 'fails-here']);
  });

  it('point at the node where the trouble starts', async () => {
    const at = async (query) => (await findingsOf(shop, query)).findings.map((finding) => finding.at);
    expect(await at('sum(rate(jobs_ok_total{queue="male"}[5m])) / 2')).toEqual([
      'jobs_ok_total{queue="male"}[5m]',
    ]);
    expect(await at('1 + abs((pod_info * on (pod) pod_cpu))')).toEqual(['pod_info * on (pod) pod_cpu']);
    expect(await at('upp * pod_cpuu')).toEqual(['upp', 'pod_cpuu']);
  });

  it('mark the label that differs', async () => {
    const { findings } = await findingsOf(shop, 'pod_cpu * on (pod) group_left (node) pod_info');
    expect(findings).toMatchObject([{ severity: 'error', marked: ['uid'] }]);
  });

  it('show a pair that a fix would join, and mark the label that it copies', async () => {
    const { findings } = await findingsOf(shop, 'pod_cpu * on (pod) group_left (team) pod_team');
    expect(findings[0]).toMatchObject({
      examples: ['pod_cpu{pod="b"}', 'pod_team{pod_name="b", team="red"}'],
      marked: ['pod', 'pod_name'],
      buttons: ['Copy pod_name to pod', 'Match with on (), which ignores every label'],
    });
  });
});

describe('a fix', () => {
  it('keeps layout and comments', async () => {
    const query = (name, clause) =>
      `# How full\n  ${name}{mode="used"}   # in bytes\n/${clause}\n  ${name}{ mode = 'total' }\n`;
    const first = await firstFix(shop, query('disk_capacity_byte', ''));
    expect(first).toBe(query('disk_capacity_bytes', ''));
    expect(await firstFix(shop, first)).toBe(query('disk_capacity_bytes', ' ignoring (mode)'));
  });

  it('keeps a comment wherever it stands, and gives the same query with it as without', async () => {
    const plain = CASES.filter(
      ({ line, expected }) => /^ +\d+ from /m.test(expected) && !/^(graph|with) |\$|\\/.test(line),
    );
    for (const { line } of plain) {
      let count = 0;
      const commented = line.replace(/"[^"]*"|[,({]/g, (token) =>
        token.length > 1 ? token : `${token} # note ${++count}\n`,
      );
      const [expected, fixed] = [await firstFix(shop, line), await firstFix(shop, commented)];
      if (expected.startsWith('time = ')) continue;
      expect(printExpr(parseQuery(fixed)), commented).toBe(printExpr(parseQuery(expected)));
      expect(new Set(fixed.match(/# note \d+/g)).size, fixed).toBe(count);
    }
  });

  it('between the kinds of histogram gives the same numbers', async () => {
    const classic = (name) => [
      `histogram_quantile(0.9, sum by (job, le) (rate(${name}_bucket[5m])))`,
      `sum(rate(${name}_sum[5m])) / sum(rate(${name}_count[5m]))`,
      `sum by (job) (rate(${name}_bucket{le="0.25"}[5m])) / sum by (job) (rate(${name}_count[5m]))`,
    ];
    for (const [i, query] of classic('http_request_duration_custom_seconds').entries()) {
      const expected = await valuesOf(shop, classic('http_request_duration_seconds')[i]);
      expect(await valuesOf(shop, await firstFix(shop, query))).toEqual(
        expected.map((value) => expect.closeTo(value, 9)),
      );
    }
  });

  it('for missing failures counts them once they appear', async () => {
    const store = addSeries(new Store(), 'calls{code="200",job="a"} 30x20');
    const source = new LocalSource(store);
    const fixed = await firstFix(source, 'calls{code="200"} / (calls{code="200"} + calls{code="500"})');
    expect(await valuesOf(source, fixed)).toEqual([1]);
    addSeries(store, 'calls{code="500",job="a"} 10x20');
    expect(await valuesOf(source, fixed)).toEqual([0.75]);
  });

  it('does not lead into the future of a live source', async () => {
    const time = Date.now();
    const source = new LocalSource(addSeries(new Store(), 'young 1x20', time));
    const { findings } = await findingsOf(source, 'young offset 1d', { time, info: { live: true } });
    expect(findings).toMatchObject([{ id: 'other-time', fixes: ['young'] }]);
  });

  it('is not offered when it does not work', async () => {
    const { findings } = await findingsOf(shop, 'max_over_time(pod_cpu)[5m:] + rat(up)');
    expect(findings.map(({ id, fixes }) => [id, fixes])).toEqual([
      ['missing-range', []],
      ['misspelt-function', []],
    ]);
  });

  it('that repairs the whole selector hides those that would not', async () => {
    const series = 'node_cpu_info{cpu="0"} 1x20\nnode_cpu_seconds_total{mode="idle"} 1x20';
    const source = new LocalSource(addSeries(new Store(), series));
    const { findings } = await findingsOf(source, 'node_cpu{mode="idle"}');
    expect(findings[0].fixes).toEqual(['node_cpu_seconds_total{mode="idle"}']);
  });

  it('for one mistake in a selector leads to the next', async () => {
    let query = 'http_request_total{jbo="checkout", code="5xx", method=~"get"}';
    for (let i = 0; i < 4; i++) query = await firstFix(shop, query);
    expect(query).toBe('http_requests_total{job="checkout", code=~"5..", method=~"GET"}');
  });
});

describe('the look-back', () => {
  const source = new LocalSource(addSeries(new Store(), 'gone 1x17 stale\nup 1x20'));

  it.each([
    [5 * MINUTE, '; then it went stale, as when a scrape fails or a target stops exposing it.'],
    [MINUTE, ', and the selector looks back only 1m.'],
    [undefined, '.'],
  ])('is that of the source: %s', async (lookback, reason) => {
    const { findings } = await findingsOf(source, 'gone', { info: { lookback } });
    expect(findings[0].detail.split('22:10:27Z')[1]).toBe(reason);
  });
});

describe('on a single scrape', () => {
  const scrape = new LocalSource(
    addSeries(new Store(), 'x_bucket{le="1.0"} _x20 4\nx_bucket{le="+Inf"} _x20 4'),
  );

  it('a rate gives way to the totals, and lint does not ask for it back', async () => {
    const { findings } = await findingsOf(
      scrape,
      'histogram_quantile(0.5, sum by (le) (rate(x_bucket[$__rate_interval])))',
    );
    expect(findings).toMatchObject([
      { id: 'single-scrape', fixes: ['histogram_quantile(0.5, sum by (le) (x_bucket))'] },
    ]);
    expect((await findingsOf(scrape, findings[0].fixes[0], { graphed: true })).findings).toEqual([]);
  });

  it('the labels that Prometheus would add go from every selector at once', async () => {
    const query = (job) => `x_bucket{le="1.0"${job}} / ignoring (le) x_bucket{le="+Inf"${job}}`;
    const { findings } = await findingsOf(scrape, query(', job="api", instance="a:80"'));
    expect(findings[0]).toMatchObject({
      detail: expect.stringContaining('Prometheus adds job when it scrapes'),
      fixes: [query('')],
    });
  });

  it('another time leads back to the scrape', async () => {
    for (const time of [END - HOUR, END + 6 * MINUTE]) {
      const { findings } = await findingsOf(scrape, 'x_bucket', { time });
      expect(findings[0].fixes[0]).toBe('time = 2023-11-14T22:13:27Z');
    }
  });
});

describe('with a source in trouble', () => {
  it('a query that is too large is sent once', async () => {
    const source = shopWith({ instant: failing('limit', 'too many samples') });
    const { findings, log } = await findingsOf(
      source,
      'sum(rate(process_resident_memory_bytes[5m])) / sum(up)',
    );
    expect(findings.map(({ id, fixes }) => [id, fixes])).toEqual([
      ['too-large', []],
      ['rate-of-gauge', []],
    ]);
    expect(log).toHaveLength(1);
  });

  it('an unknown failure is quoted, at its node', async () => {
    const instant = (query, ...rest) =>
      query.includes('abs') ? failing('execution', 'odd')() : shop.instant(query, ...rest);
    const { findings } = await findingsOf(shopWith({ instant }), 'sum(abs(up))');
    expect(findings).toMatchObject([
      { id: 'fails-here', at: 'abs(up)', detail: expect.stringContaining('odd') },
    ]);
  });

  it('a missing label API costs only the suggestions', async () => {
    const { findings } = await findingsOf(shopWith({ labelValues: failing('unsupported') }), 'sum(upp)');
    expect(findings[0]).toMatchObject({ at: 'upp', title: 'The result becomes empty at upp' });
  });

  it('a lost connection is not taken for a finding', async () => {
    await expect(findingsOf(shopWith({ instant: failing('unreachable') }), 'up')).rejects.toThrow('no');
  });

  it('a server gets only so many requests, and what was found is kept', async () => {
    const query = Array.from({ length: 12 }, (_, i) => `nothing_${i}`).join(' * ');
    const { findings, log, cutShort } = await findingsOf(shop, query, { info: { remote: true } });
    expect(log).toHaveLength(MAX_REQUESTS.remote);
    expect(cutShort).toBe('Stopped after 40 requests.');
    expect(findings[0].title).toBe('No metric is named nothing_0');
  });

  it('nothing is sent after it is cancelled', async () => {
    const stale = new AbortController();
    let sent = 0;
    const instant = (...args) => {
      if (++sent === 2) stale.abort(new Error('stale'));
      return shop.instant(...args);
    };
    await expect(
      findingsOf(shopWith({ instant }), 'sum(rate(upp[5m]))', { signal: stale.signal }),
    ).rejects.toThrow('stale');
    expect(sent).toBe(2);
  });
});
