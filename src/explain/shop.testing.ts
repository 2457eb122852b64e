import { parseSeriesLine } from '../formats/notation/series-line';
import { formatSeries } from '../model/labels/labels';
import { plainText } from '../model/text/prose';
import { applyEdits } from '../model/text/span';
import { HOUR, MINUTE, SECOND } from '../model/time/duration';
import { formatTime } from '../model/time/time';
import { parseQuery } from '../promql/parse';
import { prepareQuery } from '../promql/variables';
import { QueryClient } from '../sources/client/client';
import { simulateShop } from '../sources/demo/simulate';
import { Store } from '../store/store';
import { investigate } from './findings/investigate';
import { explainWindow, seriesInWindow } from './nodes/window';
import { Querier } from './querier';
import { inputOf } from './syntax';

/** 2023-11-14T22:13:27Z, which is on no round step. */
export const END = 1_700_000_007_000;
export const GRID = { start: END - HOUR, end: END, step: 30 * SECOND };

/** Twenty-one samples a minute apart, the last at `END`. */
const ODDITIES = String.raw`
  node_load{instance="n1:9100"} 1x20
  node_load{instance="n2:9100"} 2x20
  node_pods{node="n1"} 10x20
  node_pods{node="n2"} 20x20
  container_memory{instance="n1:8080"} 5x20
  container_memory{instance="n2:8080"} 6x20
  pod_quota{pod="a "} 4x20
  pod_owner{pod="A",team="red"} 1x20
  pod_team{pod_name="b",team="red"} 1x20
  pod_cpu{pod="a"} 1x20
  pod_cpu{pod="b"} 2x20
  pod_info{pod="a",uid="1",node="n1"} 1x20
  pod_info{pod="a",uid="2",node="n1"} 1x20
  pod_info{pod="b",uid="3",node="n2"} 1x20
  pod_version{pod="a",version="1"} 1x10 stale
  pod_version{pod="a",version="2"} _x8 1x12
  pod_limit{pod="a",resource="cpu"} 2x20
  pod_limit{pod="a",resource="memory"} 1000x20
  node_name_info{instance="n1:9100",nodename="alpha"} 1x20
  node_name_info{instance="n2:9100",nodename="beta"} 1x20
  replica_quota{pod="a",replica="1"} 8x20
  replica_quota{pod="a",replica="2"} 8x20
  cgroup_memory{pod="a"} 5x20
  cgroup_memory{} 9x20
  cgroup_tasks{pod="a",id="/a"} 1x20
  cgroup_tasks{id="/"} 2x20
  cgroup_tasks{id="/system"} 3x20
  cgroup_info{job="kubelet"} 1x20
  jobs_ok_total{queue="mail"} 0+10x20
  jobs_ok_total{queue="print"} 0+20x20
  jobs_retried_total{queue="mail"} 0+1x20
  jobs_idle_total{queue="mail"} 5x20
  jobs_idle_total{queue="print"} 0+1x20
  backup_size_bytes{db="orders"} 100 200
  maintenance{pod="a"} 0x20
  maintenance{pod="b"} 1x20
  counted_total{} 0+60x15 30+60x4
  idle_seconds_bucket{le="1.0"} 5x20
  idle_seconds_bucket{le="+Inf"} 5x20
  {"http.server.requests",exported_job="cron",path="/a(b)+"} 0+1x20
  awkward{__proto__="a\"b\\c\nd",constructor="<b>$x</b>"} 1x20
  awkward{__proto__="plain",constructor="<b>$x</b>"} 2x20
`;

export function addSeries(store, lines: string, end = END, interval = MINUTE) {
  for (const line of lines.trim().split('\n')) {
    const { labels, points } = parseSeriesLine(line.trim());
    const ref = store.series(labels);
    points.forEach((point, i) => {
      const time = end - (20 - i) * interval;
      if (point.type === 'stale') store.stale(ref, time);
      else if (point.type === 'float') store.float(ref, time, point.value);
    });
  }
  return store;
}

/** The demo's shop, and the oddities that it lacks. */
export function shopStore() {
  const store = new Store();
  simulateShop(store, END);
  return addSeries(store, ODDITIES);
}

/** A client, and a log of the queries and listings that it sends. `info` overrides what the source says of itself. */
export async function clientOf(source, { info = {}, signal = undefined, metadata = undefined } = {}) {
  const log = [];
  const logged =
    (method) =>
    async (...args) => {
      const entry = { method, query: args[0], reply: undefined };
      log.push(entry);
      return (entry.reply = await source[method](...args));
    };
  const client = await QueryClient.open({
    ...Object.fromEntries(['instant', 'range', 'labelValues'].map((method) => [method, logged(method)])),
    describe: async () => ({ ...(await source.describe()), ...info }),
    metadata: async () => metadata ?? source.metadata(),
  });
  return { log, client: client.with({ signal }) };
}

export async function querierOf(source, { time = END, ...options } = {}) {
  const { client, log } = await clientOf(source, options);
  return { log, querier: Querier.start(client, time) };
}

export async function findingsOf(
  source,
  text: string,
  { values = {}, graphed = false, time = END, ...options } = {},
) {
  const { client, log } = await clientOf(source, options);
  const grid = { ...GRID, start: time - HOUR, end: time };
  const query = prepareQuery(text, new Map(Object.entries(values)), grid);
  const report = await investigate(client, { query, time, grid, graphed });
  const findings = report.findings.map(({ id, severity, place, message, detail, evidence, fixes }) => ({
    id,
    severity,
    at: text.slice(place.span.from, place.span.to),
    title: plainText(message),
    detail: plainText(detail),
    marked: evidence?.marked,
    examples: evidence?.rows.map(({ labels }) => formatSeries(labels)),
    buttons: fixes.map(({ title }) => plainText(title)),
    fixes: fixes.map(({ edits, variable, time }) => {
      if (variable) return `$${variable.name} = ${variable.value || '(any)'}`;
      return time === undefined ? applyEdits(text, edits) : `time = ${formatTime(time)}`;
    }),
    counts: fixes.map(({ outcome }) => outcome.count),
  }));
  return { findings, log, cutShort: report.cutShort };
}

/** The explanation of a range function for each of its series. */
export async function windowsOf(source, query: string, time = END) {
  const call = parseQuery(query);
  const { querier } = await querierOf(source, { time });
  const siblings = (await seriesInWindow(inputOf(call), call, querier)).series.map(({ labels }) => labels);
  return Promise.all(siblings.map((labels) => explainWindow(inputOf(call), call, labels, siblings, querier)));
}
