import fc from 'fast-check';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import {
  filterLabels,
  formatLabels,
  formatSeries,
  getLabel,
  labelNames,
  labelsFromObject,
} from '../../src/model/labels/labels';
import { allErrors } from '../../src/relabel/config/config';
import { readConfig } from '../../src/relabel/config/read-config';
import { restoreServedConfig } from '../../src/relabel/config/served';
import { groupByJob } from '../../src/relabel/inputs/input';
import { readData } from '../../src/relabel/inputs/read-inputs';
import { nameMapperOf } from '../../src/relabel/run/actions';
import { setUp } from '../../src/relabel/setup';
import { HISTOGRAM_SETTINGS } from '../../src/relabel/special-labels';
import { traceSeries, traceStage } from '../../src/relabel/steps/trace';
import { startPrometheus } from '../support/peers';
import { waitFor } from '../support/processes';
import { missing } from '../support/requirements';
import { randomLabels, randomRules } from './random-rules';

const TARGET_JOBS = 250;
const METRIC_JOBS = 100;
const REMOTE_WRITES = 12;

const SCRAPE = [
  ...new Map(
    fc
      .sample(fc.tuple(fc.constantFrom('a', 'prod', 'http.requests'), randomLabels(false)), 16)
      .map(([name, labels]) => labelsFromObject({ ...labels, __name__: name }))
      .map((labels) => [formatLabels(labels), labels]),
  ).values(),
];

const set = (label, value) => ({ target_label: label, replacement: value });

function configuration(exporter, receiver) {
  // These come last in every job and always apply, so no random rule decides where a scrape goes.
  const pinned = [set('__address__', exporter), set('__scheme__', 'http')];
  const group = (labels, i) => ({ targets: [exporter], labels: { ...labels, __id: String(i) } });
  const targetJobs = fc
    .sample(
      fc.tuple(
        randomRules(['__address__', '__metrics_path__', '__scrape_timeout__']),
        fc.array(randomLabels(true), { minLength: 4, maxLength: 4 }),
      ),
      TARGET_JOBS,
    )
    .map(([rules, groups], i) => ({
      job_name: `target-${i}`,
      ...(i % 2 === 0 && { metrics_path: '/a b', params: { module: ['x', 'y'], 'match[]': ['{a="b"}'] } }),
      static_configs: groups.map(group),
      relabel_configs: [...rules, ...pinned],
    }));
  const scraped = (job_name, labels, rules, honor_labels = false) => ({
    job_name,
    honor_labels,
    scrape_interval: '2s',
    static_configs: [{ targets: [exporter], labels }],
    metric_relabel_configs: rules,
  });
  const metricJobs = fc
    .sample(fc.tuple(randomRules(['__name__']), randomLabels(false), fc.boolean()), METRIC_JOBS)
    .map(([rules, labels, honor], i) =>
      scraped(`metric-${i}`, labels, [...rules, set('case', `metric-${i}`)], honor),
    );
  const fixed = (job_name, rules) => ({ job_name, static_configs: [group({}, 0)], relabel_configs: rules });
  const remoteWrites = fc.sample(randomRules(['cluster']), REMOTE_WRITES).map((rules, i) => ({
    url: `${receiver}/api/v1/write`,
    queue_config: { batch_send_deadline: '100ms' },
    metadata_config: { send: false },
    write_relabel_configs: [
      { action: 'keep', source_labels: ['case'], regex: 'sent' },
      ...rules,
      set('__name__', `via_${i}`),
    ],
  }));
  return stringify(
    {
      global: { scrape_interval: '1d', external_labels: { cluster: 'eu', env: 'external' } },
      scrape_configs: [
        ...targetJobs,
        fixed('target-no-address', [{ action: 'labeldrop', regex: '__address__' }]),
        fixed('target-slash', [set('__address__', `${exporter}/metrics`)]),
        fixed('target-slow', [set('__scrape_interval__', '5s')]),
        ...metricJobs,
        scraped('emptied', { case: 'emptied' }, [{ action: 'labelkeep', regex: 'none' }]),
        scraped('sent', {}, [set('case', 'sent')]),
      ],
      remote_write: remoteWrites,
    },
    { aliasDuplicateObjects: false },
  );
}

describe.skipIf(missing('prometheus'))('against a real Prometheus', () => {
  let exporter, receiver, prometheus, config, reply;

  const api = async (server, path) => (await (await fetch(`${server.url}/api/v1/${path}`)).json()).data;
  const select = async (server, query) =>
    (await api(server, `query?query=${encodeURIComponent(query)}`)).result;
  const stored = async (server, query) =>
    (await select(server, query)).map(({ metric }) => formatLabels(labelsFromObject(metric))).sort();
  const distinct = (texts) => [...new Set(texts)].sort();
  const jobsNamed = (prefix) => config.jobs.filter(({ name }) => name.startsWith(prefix));

  function planFor(job, from = config, remote = 0) {
    const { plan } = setUp(from, job, { off: [], remote }, [], 'exposed');
    // The peer may be older than the labels that mirror the histogram settings.
    const known = (name) =>
      !HISTOGRAM_SETTINGS.includes(name) || name in reply.activeTargets[0].discoveredLabels;
    return { ...plan, settings: { ...plan.settings, defaults: filterLabels(plan.settings.defaults, known) } };
  }

  function scrapeOf(job, remote = 0) {
    const plan = planFor(job, config, remote);
    const target = traceStage(plan, 'target', job.staticTargets[0]).outcome.labels;
    return SCRAPE.map((series) => traceSeries(plan, series, target));
  }

  /**
   * When two labels are copied to one name there is no one answer: Prometheus holds discovered labels in random
   * order, and 3.5 visits those of a series in another order than 3.14. The write rules do cover such cases.
   */
  function dependsOnOrder({ steps }) {
    return steps.some(({ rule, matching }) => {
      if (rule?.action !== 'labelmap' || !matching) return false;
      const copies = labelNames(matching.before)
        .map(nameMapperOf(rule))
        .filter((name) => name !== null);
      return new Set(copies).size < copies.length;
    });
  }

  beforeAll(async () => {
    const body = SCRAPE.map((labels) => `${formatSeries(labels)} 1\n`).join('');
    exporter = createServer((_, response) =>
      response.setHeader('Content-Type', 'text/plain; version=0.0.4').end(body),
    );
    await once(exporter.listen(0, '127.0.0.1'), 'listening');
    receiver = await startPrometheus();
    config = readConfig(configuration(`127.0.0.1:${exporter.address().port}`, receiver.url));
    expect(allErrors(config)).toEqual([]);
    prometheus = await startPrometheus({
      config: () => config.text,
      flags: ['--scrape.discovery-reload-interval=200ms'],
    });
    reply = await waitFor('every job to be scraped', async () => {
      const targets = await api(prometheus, 'targets');
      const scraped = targets.activeTargets.filter(
        ({ scrapePool, health }) => !scrapePool.startsWith('target') && health !== 'unknown',
      );
      return scraped.length === METRIC_JOBS + 2 && api(prometheus, 'targets');
    });
  });

  afterAll(async () => {
    await prometheus?.stop();
    await receiver?.stop();
    exporter?.close();
  });

  test('every target is the exporter that the test started', () => {
    const hosts = reply.activeTargets.map(({ scrapeUrl }) => new URL(scrapeUrl).host);
    expect(distinct(hosts)).toEqual([`127.0.0.1:${exporter.address().port}`]);
  });

  test('random target rules give the same labels, URLs and drops', () => {
    const counts = { kept: 0, dropped: 0, rejected: 0 };
    for (const job of jobsNamed('target')) {
      const traces = job.staticTargets.map((labels) => traceStage(planFor(job), 'target', labels));
      if (traces.some(dependsOnOrder)) continue;
      for (const { outcome } of traces) counts[outcome.kind]++;
      const endedAs = (kind) => traces.filter(({ outcome }) => outcome.kind === kind);
      const inPool = (targets) => targets.filter(({ scrapePool }) => scrapePool === job.name);
      const ours = {
        active: distinct(
          endedAs('kept').map(
            ({ outcome, steps }) => `${formatLabels(outcome.labels)} ${steps.find(({ url }) => url).url}`,
          ),
        ),
        dropped: distinct(endedAs('dropped').map(({ input }) => getLabel(input, '__id'))),
      };
      const theirs = {
        active: distinct(
          inPool(reply.activeTargets).map(
            ({ labels, scrapeUrl }) => `${formatLabels(labelsFromObject(labels))} ${scrapeUrl}`,
          ),
        ),
        dropped: distinct(inPool(reply.droppedTargets).map(({ discoveredLabels }) => discoveredLabels.__id)),
      };
      expect(ours, config.text.slice(job.span.from, job.span.to)).toEqual(theirs);
    }
    expect(counts.kept).toBeGreaterThan(400);
    expect(counts.dropped).toBeGreaterThan(100);
    expect(counts.rejected).toBeGreaterThan(3);
  });

  test("the server's own configuration and targets give its outcomes again", async () => {
    const served = readConfig(restoreServedConfig((await api(prometheus, 'status/config')).yaml));
    expect(allErrors(served)).toEqual([]);
    const { byJob, strays } = groupByJob(readData(reply).items, served.jobs);
    expect(strays).toEqual([]);
    for (const job of served.jobs) {
      for (const { labels, report } of byJob.get(job.name)) {
        const trace = traceStage(planFor(job, served), 'target', labels);
        if (!dependsOnOrder(trace))
          expect(trace.outcome.labels, served.text.slice(job.span.from, job.span.to)).toEqual(report.labels);
      }
    }
  });

  test('random metric rules store the same series as a real scrape', async () => {
    let compared = 0;
    for (const job of jobsNamed('metric')) {
      const traces = scrapeOf(job).map(([trace]) => trace);
      if (traces.some(dependsOnOrder)) continue;
      const outcomes = traces.map(({ outcome }) => outcome);
      const fails = outcomes.some(({ kind }) => kind === 'rejected');
      const ours = fails
        ? []
        : distinct(outcomes.filter(({ kind }) => kind === 'kept').map(({ labels }) => formatLabels(labels)));
      const rules = config.text.slice(job.span.from, job.span.to);
      await expect
        .poll(() => stored(prometheus, `{case="${job.name}"}`), { timeout: 20_000, message: rules })
        .toEqual(ours);
      const { lastError } = reply.activeTargets.find(({ scrapePool }) => scrapePool === job.name);
      expect(/metric name|label names/.test(lastError), `${lastError}\n${rules}`).toBe(fails);
      compared += ours.length;
    }
    expect(compared).toBeGreaterThan(600);
  });

  test('a series with no labels left is dropped, and the scrape goes on', async () => {
    expect(distinct(scrapeOf(jobsNamed('emptied')[0]).map(([{ outcome }]) => outcome.kind))).toEqual([
      'dropped',
    ]);
    const value = async (name) => (await select(prometheus, `${name}{job="emptied"}`))[0]?.value[1];
    await expect.poll(() => value('up'), { timeout: 20_000 }).toBe('1');
    expect(await value('scrape_samples_post_metric_relabeling')).toBe('0');
  });

  test('external labels and random write rules send the same series', async () => {
    let compared = 0;
    for (let remote = 0; remote < REMOTE_WRITES; remote++) {
      const sent = scrapeOf(jobsNamed('sent')[0], remote).flatMap(([, { outcome }]) =>
        outcome.kind === 'kept' ? [outcome.labels] : [],
      );
      // A receiver refuses a label with no name.
      const ours = distinct(sent.filter((labels) => labels[0] !== '').map(formatLabels));
      await expect.poll(() => stored(receiver, `via_${remote}`), { timeout: 40_000 }).toEqual(ours);
      compared += ours.length;
    }
    expect(compared).toBeGreaterThan(60);
  });
});
