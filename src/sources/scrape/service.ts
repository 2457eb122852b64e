import type { Connection } from '../http/connection';
import { diagnose } from '../http/diagnose';
import { LocalSource } from '../local-source';
import type { Source } from '../source';
import { SourceError, type SourceFailure } from '../source-error';
import { scrapeOnce } from './scrape-once';
import { Scraper } from './scraper';
import type { RecordingStatus } from './status';

interface Session {
  readonly scraper: Scraper;
  readonly whileRunning: Source;
  /** Not live, so that views stay on the last sample instead of following the clock away from it. */
  readonly whilePaused: Source;
}

let session: Session | undefined;

function current(): Session {
  if (session) return session;
  const remedy = 'Choose “Scrape a target” in the source menu.';
  throw new SourceError({ kind: 'internal', message: 'There is no recording.', remedy });
}

/** The one live scrape. */
export const recorder = {
  source(): Source {
    const { scraper, whileRunning, whilePaused } = current();
    return scraper.status.paused ? whilePaused : whileRunning;
  },

  /** Tries a target; `undefined` when it works. */
  async test(target: Connection): Promise<SourceFailure | undefined> {
    const { samples, failure } = await scrapeOnce(target);
    return samples ? undefined : (failure ?? diagnose(target, 'scrape'));
  },

  /** Replaces any earlier recording. */
  start(targets: readonly Connection[], interval: number, onChange: (status: RecordingStatus) => void): void {
    recorder.discard();
    const scraper: Scraper = new Scraper(
      targets,
      interval,
      (status) => session?.scraper === scraper && onChange(status),
    );
    const { store } = scraper.recording;
    session = {
      scraper,
      whileRunning: new LocalSource(store, { live: true }),
      whilePaused: new LocalSource(store),
    };
    scraper.resume();
  },

  pause: () => current().scraper.pause(),
  resume: () => current().scraper.resume(),

  discard(): void {
    const ended = session;
    session = undefined;
    ended?.scraper.pause();
  },

  /** The recording as a remote-write 2.0 message, which has room for all that it holds. */
  async save(): Promise<Blob> {
    const { store } = current().scraper.recording;
    const { encodeRemoteWrite } = await import('../../formats/remote-write/encode');
    return new Blob([encodeRemoteWrite((sink) => store.replay(sink))]);
  },
};
