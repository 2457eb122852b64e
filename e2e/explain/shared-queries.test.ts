import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { LINT_CHECKS } from '../../src/explain/lint/checks';
import { findingsOf, querierOf } from '../../src/explain/shop.testing';
import { inputOf, load } from '../../src/formats/load.testing';
import { prepareQuery } from '../../src/promql/variables';
import { nodesOf } from '../../src/promql/walk';
import { LocalSource } from '../../src/sources/local-source';
import { missing, sharedData } from '../support/requirements';

const SCRAPES = ['cadvisor', 'coredns', 'kube-apiserver-1.35.truncated', 'node-exporter', 'prometheus-self'];
const GRID = { start: 0, end: 3_600_000, step: 15_000 };

describe.skipIf(missing('queries', 'expositions'))('real alert and dashboard queries', () => {
  let queries;
  let source;

  beforeAll(async () => {
    queries = readdirSync(sharedData('queries')).flatMap((file) =>
      readFileSync(sharedData('queries', file), 'utf8')
        .trim()
        .split('\n')
        .map((line) => ({ text: JSON.parse(line).expr, graphed: file.includes('grafana') })),
    );
    const inputs = SCRAPES.map((name) =>
      inputOf(readFileSync(sharedData('expositions', `${name}.prom`)), { name }),
    );
    source = new LocalSource((await load(inputs)).store);
  });

  async function lint(metadata) {
    const { querier } = await querierOf(source, { info: { singleScrape: false } });
    const alarms = [];
    for (const { text, graphed } of queries) {
      const query = prepareQuery(text, new Map(), GRID);
      for (const node of nodesOf(query.expr)) {
        for (const [id, examine] of Object.entries(LINT_CHECKS)) {
          const diagnosis = await examine({
            query,
            node,
            querier,
            metadata,
            graphed,
            grid: GRID,
            time: GRID.end,
          });
          if (diagnosis) alarms.push(`${id}: ${/(\w+)\{/.exec(text)[1]}`);
        }
      }
    }
    return alarms;
  }

  // Both are faults of the dashboards: the first graphs a running total, the second takes the rate of a queue's depth.
  const TRUE_ALARMS = [
    'raw-counter-graphed: grafana_alerting_result_total',
    ...Array(2).fill('rate-of-gauge: workqueue_depth'),
  ];

  it('get only true alarms from lint, with real metadata and with none', async () => {
    expect(queries).toHaveLength(956);
    expect((await lint(await source.metadata())).sort()).toEqual(TRUE_ALARMS.toSorted());
    expect((await lint(new Map())).sort()).toEqual(TRUE_ALARMS.toSorted());
  });

  it('get a named cause when they are empty on real scrapes, and fixes that keep their variables', async () => {
    const time = (await source.describe()).span.end;
    const variablesIn = (text) => new Set(text.match(/\$\{?(?!__)[a-z]\w*/gi));
    let fixes = 0;
    for (const { text } of queries.filter((_, i) => i % 8 === 0)) {
      const { findings } = await findingsOf(source, text, { time });
      const { result } = await source.instant(prepareQuery(text, new Map(), GRID).text, time);
      if (result.samples?.length === 0) expect(findings.length, text).toBeGreaterThan(0);
      expect(
        findings.map(({ id }) => id),
        text,
      ).not.toContain('drops-everything');
      for (const fixed of findings
        .flatMap((finding) => finding.fixes)
        .filter((fix) => !/^(time|\$\w+) = /.test(fix))) {
        expect(variablesIn(fixed), fixed).toEqual(variablesIn(text));
        fixes++;
      }
    }
    expect(fixes).toBeGreaterThan(10);
  });
});
