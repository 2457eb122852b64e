import { histogram } from '../../src/distribution/distribution.testing';
import { labelsFromObject } from '../../src/model/labels/labels';
import { Store } from '../../src/store/store';
import { remoteWrite } from './remote-write';

const BOUNDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, '+Inf'];
const SHARES = [1, 3, 10, 30, 60, 85, 95, 98, 99, 100];
const INTERVAL = 15_000;
const PODS_PER_WRITE = 100;

/** A histogram on each of some pods, scraped every 15 s until `end`: ten classic series a pod, or one native. */
export async function writeHistogram(url, name, { pods, end, minutes, native = false }) {
  const scrapes = (minutes * 60_000) / INTERVAL;
  for (let first = 0; first < pods; first += PODS_PER_WRITE) {
    const store = new Store();
    for (let pod = first; pod < Math.min(first + PODS_PER_WRITE, pods); pod++) {
      const series = (labels) => store.series(labelsFromObject({ pod: `pod-${pod}`, ...labels }));
      const ids = native
        ? [series({ __name__: name })]
        : BOUNDS.map((le) => series({ __name__: `${name}_bucket`, le: String(le) }));
      for (let n = 1; n <= scrapes; n++) {
        const time = end - (scrapes - n) * INTERVAL;
        if (!native) ids.forEach((id, i) => store.float(id, time, n * SHARES[i]));
        else {
          const positive = Array.from({ length: 40 }, (_, i) => n * (1 + Math.min(i, 39 - i) ** 2));
          store.histogram(ids[0], time, histogram({ schema: 3, sum: n, positive }));
        }
      }
    }
    await remoteWrite(url, store);
  }
}

/** Watches what a browser asks of a Prometheus from now on. The samples are by the server's own count. */
export async function watchLoad(context, url) {
  const counted = async () =>
    Number(
      /^prometheus_engine_query_samples_total (.*)/m.exec(await (await fetch(`${url}/metrics`)).text())[1],
    );
  const before = await counted();
  let inFlight = 0;
  const load = { maxInFlight: 0, requests: [], samplesRead: async () => (await counted()) - before };
  await context.route(`${url}/**`, async (route) => {
    load.maxInFlight = Math.max(load.maxInFlight, ++inFlight);
    load.requests.push(`${route.request().url()} ${route.request().postData()}`);
    // The page may close first.
    const response = await route.fetch({ timeout: 0 }).catch(() => undefined);
    inFlight--;
    await route.fulfill({ response }).catch(() => undefined);
  });
  return load;
}
