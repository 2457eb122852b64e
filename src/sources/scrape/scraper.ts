import type { Diagnostic } from '../../model/diagnostic';
import type { Labels } from '../../model/labels/labels';
import { plural } from '../../model/text/strings';
import { SECOND } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import { addressOf, type Connection } from '../http/connection';
import { explainNetworkFailure } from '../http/network-failures';
import { toFailure, type SourceFailure } from '../source-error';
import { Recording } from './recording';
import { scrapeOnce } from './scrape-once';
import { targetLabels } from './scrape-writer';

export interface TargetStatus {
  readonly address: string;
  /** Why its last scrape failed. */
  readonly failure?: SourceFailure;
  /** Why some of its last scrape was left out. */
  readonly diagnostic?: Diagnostic;
}

export interface RecordingStatus {
  readonly paused: boolean;
  readonly interval: number;
  readonly targets: readonly TargetStatus[];
  readonly scrapes: number;
  readonly series: number;
  readonly span: TimeRange | undefined;
  /** An estimate. */
  readonly bytes: number;
  /** Whether the oldest samples have been dropped. */
  readonly trimmed: boolean;
}

/** A timer that is off by no more than this share of the interval counts as on time, so that samples are evenly spaced. */
const JITTER = 0.01;

const NETWORK_FAILURE_MEMORY = 15 * SECOND;

interface Target {
  readonly connection: Connection;
  readonly labels: Labels;
  status: TargetStatus;
  /** When its last scrape was stored. */
  lastTime: number | undefined;
  /** Why it fails on the network. Finding out takes requests of its own, so the answer is kept a while. */
  networkFailure: { readonly cause: SourceFailure; readonly until: number } | undefined;
}

function leftOut(samples: number): Diagnostic {
  const message = `${plural(samples, 'sample')} left out, with timestamps far from now.`;
  const detail = 'They must be in milliseconds, or in OpenMetrics seconds.';
  return { id: 'timestamp-range', severity: 'error', message, detail };
}

/** Resolves after the delay, or at once when aborted. */
function wait(delay: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      clearTimeout(timer);
      signal.removeEventListener('abort', done);
      resolve();
    };
    const timer = setTimeout(done, delay);
    signal.addEventListener('abort', done);
  });
}

/** Scrapes targets into a recording at an interval, each on its own so that a slow one holds up no other. */
export class Scraper {
  readonly recording = new Recording();
  private readonly targets: readonly Target[];
  private readonly interval: number;
  private readonly onChange: (status: RecordingStatus) => void;
  private running: AbortController | undefined = undefined;
  private scrapes = 0;

  constructor(
    connections: readonly Connection[],
    interval: number,
    onChange: (status: RecordingStatus) => void,
  ) {
    this.targets = targetLabels(connections).map((labels, i) => ({
      connection: connections[i],
      labels,
      status: { address: addressOf(connections[i]) },
      lastTime: undefined,
      networkFailure: undefined,
    }));
    this.interval = interval;
    this.onChange = onChange;
  }

  get status(): RecordingStatus {
    const { store, bytes, trimmed } = this.recording;
    return {
      paused: !this.running,
      interval: this.interval,
      targets: this.targets.map(({ status }) => status),
      scrapes: this.scrapes,
      series: store.seriesCount,
      span: store.span,
      bytes,
      trimmed,
    };
  }

  resume(): void {
    if (this.running) return;
    const { signal } = (this.running = new AbortController());
    for (const target of this.targets) void this.keepScraping(target, signal);
    this.onChange(this.status);
  }

  pause(): void {
    this.running?.abort();
    this.running = undefined;
    this.onChange(this.status);
  }

  private async keepScraping(target: Target, signal: AbortSignal): Promise<void> {
    let due = Date.now();
    while (!signal.aborted) {
      try {
        await this.scrape(target, due, signal);
      } catch (error) {
        if (signal.aborted) return;
        target.status = { address: target.status.address, failure: toFailure(error) };
      }
      this.onChange(this.status);
      // A scrape that outlasts the interval skips the ones that it missed. A clock set back delays none.
      const now = Date.now();
      const turns = Math.max(1, Math.ceil((now - due) / this.interval));
      due = Math.min(due + turns * this.interval, now + this.interval);
      await wait(due - now, signal);
    }
  }

  private async scrape(target: Target, due: number, signal: AbortSignal): Promise<void> {
    const { connection, labels, lastTime } = target;
    const onTime = Math.abs(Date.now() - due) <= this.interval * JITTER;
    const outcome = await scrapeOnce(connection, onTime ? due : Date.now(), signal);
    signal.throwIfAborted();
    // After a pause, or a sleep of the computer, the series end where the next scrape was due.
    if (lastTime !== undefined && outcome.time > lastTime + 2 * this.interval)
      this.recording.interrupt(labels, lastTime + this.interval);
    const outOfBounds = this.recording.add(labels, outcome);
    target.lastTime = Date.now();
    this.scrapes++;
    if (outcome.samples || outcome.failure) target.networkFailure = undefined;
    else if (!target.networkFailure || Date.now() > target.networkFailure.until)
      target.networkFailure = {
        cause: await explainNetworkFailure(connection, 'scrape', signal),
        until: Date.now() + NETWORK_FAILURE_MEMORY,
      };
    target.status = {
      address: target.status.address,
      failure: outcome.failure ?? target.networkFailure?.cause,
      diagnostic: outcome.diagnostic ?? (outOfBounds > 0 ? leftOut(outOfBounds) : undefined),
    };
  }
}
