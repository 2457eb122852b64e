import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { freePort, startProcess } from './processes';

/** Runs a server on a free loopback port with a scratch folder that goes when it stops. */
async function startPeer(command: string, readyPath: string, argsFor) {
  const folder = mkdtempSync(join(tmpdir(), 'promscope-peer-'));
  const address = `127.0.0.1:${await freePort()}`;
  const url = `http://${address}`;
  // 401 also shows that it is up, when it asks for a password.
  const ready = async () => [200, 401].includes((await fetch(url + readyPath)).status);
  const server = await startProcess(command, argsFor(address, folder), ready);
  const stop = async () => {
    await server.stop();
    rmSync(folder, { recursive: true, force: true });
  };
  return { url, address, folder, stop, output: server.output };
}

/**
 * A real Prometheus with native histograms, exemplars and the remote-write receiver.
 * `config(address)` gives its configuration, and `webConfig` its web settings, as objects or YAML.
 */
export function startPrometheus({
  config = () => ({}),
  webConfig = undefined,
  flags = [],
  routePrefix = '',
} = {}) {
  return startPeer('prometheus', `${routePrefix}/-/ready`, (address, folder) => {
    const write = (name, content) => {
      writeFileSync(join(folder, name), typeof content === 'string' ? content : stringify(content));
      return join(folder, name);
    };
    return [
      `--config.file=${write('prometheus.yml', config(address))}`,
      `--storage.tsdb.path=${join(folder, 'data')}`,
      `--web.listen-address=${address}`,
      '--web.enable-remote-write-receiver',
      '--enable-feature=native-histograms,exemplar-storage',
      ...(routePrefix ? [`--web.route-prefix=${routePrefix}`] : []),
      ...(webConfig ? [`--web.config.file=${write('web.yml', webConfig)}`] : []),
      ...flags,
    ];
  });
}

/** The configuration of a Prometheus that scrapes itself every second, keeping both kinds of histogram. */
export function scrapingItself(address: string) {
  return {
    global: { scrape_interval: '1s' },
    scrape_configs: [
      {
        job_name: 'prometheus',
        always_scrape_classic_histograms: true,
        static_configs: [{ targets: [address] }],
      },
    ],
  };
}

/** A real VictoriaMetrics with its result cache off, showing samples as soon as it has them. */
export function startVictoriaMetrics({ flags = [] } = {}) {
  return startPeer('victoria-metrics', '/health', (address, folder) => [
    `-httpListenAddr=${address}`,
    `-storageDataPath=${join(folder, 'data')}`,
    '-retentionPeriod=100y',
    '-search.disableCache',
    '-search.latencyOffset=0s',
    ...flags,
  ]);
}
