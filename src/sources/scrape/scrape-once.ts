import { loadFiles } from '../../formats/load';
import type { FileReport } from '../../formats/report';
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
  /** About lines that were left out. */
  readonly warning?: string;
}

/** Protobuf first: no other format has native histograms. */
const PROTOBUF = 'application/vnd.google.protobuf;proto=io.prometheus.client.MetricFamily;encoding=delimited';
const ACCEPT = `${PROTOBUF},application/openmetrics-text;version=1.0.0;q=0.8,text/plain;version=0.0.4;q=0.5,*/*;q=0.1`;
/** Past 128 bytes a browser would send a preflight, which few targets answer. */
const SHORT_ACCEPT = `${PROTOBUF},application/openmetrics-text,*/*`;

const EXPOSE_LESS = 'Have the target expose fewer series.';

function firstError({ problems }: FileReport): string {
  const problem = problems.find(({ level }) => level === 'error');
  return problem
    ? `${problem.line ? `line ${problem.line}: ` : ''}${problem.message}`
    : 'it holds no samples';
}

async function readScrape(target: Connection, body: Blob, time: number, signal: AbortSignal | undefined) {
  const samples = new Store();
  // A target that has nothing to say yet is still up.
  if (body.size < 64 && /^\s*(# EOF\s*)?$/.test(await body.text())) return { samples };
  const input = { name: addressOf(target), time, bytes: () => body.stream() };
  const [report] = await loadFiles([input], {}, samples, { signal });
  if (report.refused || (report.errors > 0 && samples.sampleCount === 0)) {
    const message = `${input.name} does not answer with metrics: ${firstError(report)}`;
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
  if (report.errors === 0) return { samples };
  const rejected = report.problems.some(({ rejectsScrape }) => rejectsScrape);
  const verdict = rejected
    ? 'Prometheus would reject this scrape; the rest is kept here.'
    : 'The rest is kept.';
  return {
    samples,
    warning: `${plural(report.errors, 'error')}, first at ${firstError(report)}. ${verdict}`,
  };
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
