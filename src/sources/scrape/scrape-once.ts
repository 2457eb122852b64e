import { loadFiles } from '../../formats/load';
import type { Diagnostic } from '../../model/diagnostic';
import { plural } from '../../model/text/strings';
import { Store } from '../../store/store';
import { addressOf, type Connection } from '../http/connection';
import { sendRequest } from '../http/request';
import { httpFailure, readResponse } from '../http/response-failures';
import { SourceError, toFailure, type SourceFailure } from '../source-error';
import { MAX_SCRAPE_BYTES, MAX_SERIES_PER_SCRAPE, SCRAPE_TIMEOUT } from './limits';
import type { Scrape } from './recording';

export interface ScrapeOutcome extends Scrape {
  /** Absent, with no samples either, when the request failed on the network. */
  readonly failure?: SourceFailure;
  /** About the first of the lines that were left out. */
  readonly diagnostic?: Diagnostic;
}

/** Protobuf first: no other format has native histograms. */
const PROTOBUF = 'application/vnd.google.protobuf;proto=io.prometheus.client.MetricFamily;encoding=delimited';
const ACCEPT = `${PROTOBUF},application/openmetrics-text;version=1.0.0;q=0.8,text/plain;version=0.0.4;q=0.5,*/*;q=0.1`;
/** Past 128 bytes a browser would send a preflight, which few targets answer. */
const SHORT_ACCEPT = `${PROTOBUF},application/openmetrics-text,*/*`;

const EXPOSE_LESS = 'Have the target expose fewer series.';

async function readScrape(target: Connection, body: Blob, time: number, signal: AbortSignal | undefined) {
  const samples = new Store();
  // A target that has nothing to say yet is still up.
  if (body.size < 64 && /^\s*(# EOF\s*)?$/.test(await body.text())) return { samples };
  const input = { name: addressOf(target), time, bytes: () => body.stream() };
  const [report] = await loadFiles([input], {}, samples, { signal });
  const error = report.diagnostics.find(({ severity }) => severity === 'error');
  if (error && (report.refused || samples.sampleCount === 0)) {
    const { line } = error.place;
    const message = `${input.name} does not answer with metrics: ${line ? `line ${line}: ` : ''}${error.message}`;
    throw new SourceError({
      kind: 'unsupported',
      message,
      remedy: 'Check the path; it is usually /metrics.',
    });
  }
  if (samples.seriesCount > MAX_SERIES_PER_SCRAPE) {
    const message = `The scrape has more than ${plural(MAX_SERIES_PER_SCRAPE, 'series', 'series')}.`;
    throw new SourceError({ kind: 'limit', message, remedy: EXPOSE_LESS });
  }
  if (!error) return { samples };
  const count = report.errors > 1 ? `The first of ${plural(report.errors, 'error')}. ` : '';
  const verdict = report.diagnostics.some(({ rejectsScrape }) => rejectsScrape)
    ? 'Prometheus would reject this scrape; the rest is kept here.'
    : 'The rest is kept.';
  return { samples, diagnostic: { ...error, detail: count + verdict } };
}

/** Scrapes a target. It rejects only when aborted: a failure is an outcome too. */
export async function scrapeOnce(
  target: Connection,
  time = Date.now(),
  signal?: AbortSignal,
): Promise<ScrapeOutcome> {
  const start = performance.now();
  const elapsed = () => performance.now() - start;
  const accept = target.forwardedTo ? ACCEPT : SHORT_ACCEPT;
  const failed = (failure?: SourceFailure) => ({
    time,
    duration: elapsed(),
    samples: undefined,
    failure,
  });
  try {
    const response = await sendRequest(
      target,
      { accept, timeout: SCRAPE_TIMEOUT, maxBytes: MAX_SCRAPE_BYTES },
      signal,
    );
    if (!response) return failed();
    if (response.status !== 200) return failed(httpFailure(target, await readResponse(response)));
    return { time, duration: elapsed(), ...(await readScrape(target, response.body, time, signal)) };
  } catch (error) {
    signal?.throwIfAborted();
    const failure = toFailure(error);
    if (failure.kind === 'unreachable')
      return failed({ ...failure, remedy: 'Check that the target is not stuck.' });
    return failed(failure.kind === 'limit' ? { ...failure, remedy: EXPOSE_LESS } : failure);
  }
}
