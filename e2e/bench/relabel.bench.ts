// Bulk relabeling in the browser: from an edit of the rules to the new counts on the page.
import { chromium } from '@playwright/test';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { seededRandom } from '../../src/model/math/random';
import { chromiumLaunchOptions } from '../support/chromium';
import { startPromscope } from '../support/command';
import { median } from './quantiles';

const SERIES = 100_000;
const PODS = 2_500;
const RUNS = 5;

/** 40 series for each pod, with the labels of a cAdvisor scrape. `request` differs in every series. */
function scrape() {
  const random = seededRandom(1);
  const hex = () => Math.floor(random() * 2 ** 32).toString(16);
  const pods = Array.from({ length: PODS }, (_, i) => {
    const app = `app${i % 120}`;
    return `container="${app}",id="/kubepods/burstable/pod${hex()}/${hex()}",image="registry/${app}:1.${i % 7}",namespace="Team-${i % 30}",node="node-${i % 90}",pod="${app}-${hex()}-${i}"`;
  });
  const line = (_, i) =>
    `container_metric_${Math.floor(i / PODS)}_total{${pods[i % PODS]},request="r-${i}"} 1\n`;
  return Array.from({ length: SERIES }, line).join('');
}

const replace = (source, regex, target_label, replacement = '$1') => ({
  source_labels: source.split(','),
  regex,
  target_label,
  replacement,
});
const filter = (action, source, regex) => ({ action, source_labels: source.split(','), regex });

/** The drops come last, so that every series passes through nearly every rule. */
const RULES = [
  replace('pod', '(.+)-[0-9a-f]+-\\d+', 'workload'),
  replace('image', '(?:.*/)?([^:]+):(.+)', 'version', '$2'),
  replace('id', '/kubepods/(burstable|besteffort)/.*', 'qos'),
  replace('namespace,container', '(.+);(.+)', 'service', '$1/$2'),
  replace('__name__', 'container_(metric_3\\d_total)', '__name__', 'legacy_$1'),
  replace('node', '(.*)', 'host'),
  { target_label: 'cluster', replacement: 'eu-1' },
  { action: 'lowercase', source_labels: ['namespace'], target_label: 'namespace' },
  { action: 'uppercase', source_labels: ['qos'], target_label: 'qos' },
  { action: 'hashmod', source_labels: ['pod'], modulus: 8, target_label: 'shard' },
  { action: 'labelmap', regex: '(version|qos)', replacement: 'k8s_$1' },
  { action: 'labeldrop', regex: 'id|image|version|qos' },
  { action: 'labelkeep', regex: '__name__|[a-z0-9_]+' },
  { action: 'keepequal', source_labels: ['node'], target_label: 'host' },
  { action: 'dropequal', source_labels: ['pod'], target_label: 'node' },
  filter('keep', 'namespace', 'team-.*'),
  filter('drop', '__name__,container', 'container_metric_1\\d_total;app1.'),
  filter('drop', '__name__', 'go_.*|process_.*|container_metric_(7|8)_total'),
  filter('drop', 'shard', '7'),
  filter('drop', 'namespace', 'team-(1|2)'),
];

const HARDER = RULES.with(0, replace('request', 'r-(\\d+)', 'number')).with(9, {
  ...RULES[9],
  source_labels: ['request'],
});

/** Switches the last rule, and times the page until the totals have changed. */
function timeEdit() {
  return new Promise((resolve) => {
    const totals = document.querySelector('[aria-busy] [role=status]');
    const [before, start] = [totals.textContent, performance.now()];
    let last = start;
    let longestStall = 0;
    const timer = setInterval(() => {
      longestStall = Math.max(longestStall, performance.now() - last);
      last = performance.now();
      if (totals.textContent === before) return;
      clearInterval(timer);
      resolve({ time: last - start, longestStall });
    }, 4);
    document.querySelector('[aria-label="Apply rule 20"]').click();
  });
}

const folder = mkdtempSync(join(tmpdir(), 'promscope-bench-'));
writeFileSync(join(folder, 'big.prom'), scrape());
const app = await startPromscope([join(folder, 'big.prom')]);
const browser = await chromium.launch(chromiumLaunchOptions());
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(120_000);
  for (const [title, rules] of [
    ['usual rules', RULES],
    ['with a regex and a hash on a label that never repeats', HARDER],
  ]) {
    await page.goto(`${app.url}/#/relabel?${new URLSearchParams({ config: stringify(rules) })}`);
    const file = page.getByRole('radiogroup', { name: 'Where the series come from' }).getByText('big.prom');
    await file.waitFor();
    const start = performance.now();
    await file.click();
    await page.locator('[aria-busy=false]').getByText('100,000 series').waitFor();
    const firstRun = Math.round(performance.now() - start);
    const runs = [];
    for (let i = 0; i < RUNS; i++) runs.push(await page.evaluate(timeEdit));
    const usual = (key) => Math.round(median(runs.map((run) => run[key])));
    console.log(
      `100,000 series × 20 rules, ${title}: ${usual('time')} ms (target 1,000 ms); longest stall of the page ${usual('longestStall')} ms; first run, with fetching the series, ${firstRun} ms`,
    );
  }
} finally {
  await browser.close();
  await app.stop();
  rmSync(folder, { recursive: true });
}
