import { expect, test } from 'vitest';
import { labelsFromObject, labelsToObject } from '../../model/labels/labels';
import { hideInLabels } from '../secrets';
import { allErrors, ruleEntries } from './config';
import { readConfig } from './read-config';
import { shareableConfig } from './shareable';

function share(text) {
  const config = readConfig(text);
  return shareableConfig(config, config.jobs);
}

const RULES = '\nrelabel_configs: [{action: drop, regex: wanted}]';

test.each([
  'basic_auth: {username: me, password: hunter2}',
  'authorization: {credentials: hunter2}',
  'bearer_token: hunter2',
  'oauth2: {client_secret: hunter2, endpoint_params: {a: hunter2}}',
  'http_headers: {X-Thing: {values: [hunter2]}}',
  'proxy_url: http://me:hunter2@proxy',
  'tls_config:\n  key: |\n    hunter2',
  'consul_sd_configs: [{token: hunter2}]',
  'something_new: hunter2',
  'job_name: a # was hunter2',
  'params: {api_key: [hunter2], module: [a]}',
  'params: {target: ["https://a/?sig=hunter2"]}',
  'metrics_path: /metrics?token=hunter2',
  'static_configs: [{targets: ["postgres://me:hunter2@db/x"]}]',
  'static_configs: [{targets: ["https://hunter2@example.com"]}]',
  'static_configs: [{targets: ["me:hunter2@tcp(db:3306)/"]}]',
  'static_configs: [{targets: [a], labels: {__param_auth: hunter2, db_password: hunter2}}]',
  'static_configs: [{targets: [a], password: hunter2}]',
  'static_configs: [{target: ["me:hunter2@a"], label: {token: hunter2}}]',
  'job_name: a\nparams: {a: [b]}\nx: {relabel_configs: [{target_label: __param_token, replacement: hunter2}]}',
  'metric_relabel_configs: [{target_label: __param_token, replacement: hunter2}]',
  'metric_relabel_configs: [{targetlabel: __param_token, replacment: hunter2}]',
  'metric_relabel_configs: [{source_labels: [token], regex: hunter2, action: keep}]',
  'metric_relabel_configs: [{target_label: a, replacement: Bearer hunter2hunter2}]',
  'metric_relabel_configs: [{action: drop, password: hunter2}]',
  'remote_write: [{url: "https://example.com/hunter2", sigv4: {secret_key: hunter2}}]',
  'grafana: {adminPassword: hunter2, list: [hunter2, [hunter2]]}',
  'x: &secret hunter2\npassword: *secret',
  '<<: {scheme: hunter2}\nscheme: http',
  'extraScrapeConfigs: |\n  - job_name: b\n    bearer_token: hunter2\njob_name: a',

  '? [hunter2]\n: a',
  'kind: Secret\nstringData: {a: hunter2}\n---',
])('keeps out %j', (secret) => {
  const shared = share(secret + RULES);
  expect(shared).toContain('wanted');
  expect(shared).not.toContain('hunter2');
});

test('gives nothing for a text that cannot be read', () => {
  expect(share('password: hunter2\n  - [')).toBeUndefined();
  expect(share('password: hunter2')).toBeUndefined();
});

test('gives a text with nothing to leave out as it is', () => {
  const text =
    'job_name:   a\nrelabel_configs:\n    - {source_labels: [__meta_token], target_label: token, regex: "(.+)"}\n';
  expect(share(text)).toBe(text);
});

test('what is left means the same, errors included', () => {
  const text = `# comment
    - &a {target_label: "null", replacement: 1.10, regex: '[a-z]\\d: #', separator: "\\n", source_labels: ["a,b", true]}
    - {<<: *a, replacement: ~}
    - {action: hashmod, modulus: "3", target_label: a}
    - {action: drop, source_label: [a]}
    - {}
    - {action: hashmod, modulus: 010, target_label: a}`;
  const meaning = (config) => [
    ruleEntries(config).map(({ rule }) => rule),
    allErrors(config).map(({ message }) => message),
  ];
  expect(meaning(readConfig(share(text)))).toEqual(meaning(readConfig(text)));
});

test('can hold one job of many', () => {
  const config = readConfig('global: {scrape_interval: 5s}\nscrape_configs: [{job_name: a}, {job_name: b}]');
  expect(shareableConfig(config, [config.jobs[1]])).toBe(
    'global:\n  scrape_interval: 5s\nscrape_configs:\n  - job_name: b\n',
  );
});

test('labels lose credentials and nothing else', () => {
  const harmless = {
    email: 'me@example.com',
    image: 'repo/app:1@sha256:ab',
    url: 'http://a/@b?x=1',
    topology_key: 'zone',
    unit: 'getty@tty1',
  };
  const labels = { ...harmless, __param_key: 'hunter2', __address__: 'https://me:hunter2@a/' };
  expect(labelsToObject(hideInLabels(labelsFromObject(labels)))).toEqual({
    ...harmless,
    __param_key: '<secret>',
    __address__: 'https://<secret>@a/',
  });
});
