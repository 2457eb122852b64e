import type { Connection } from '../http/connection';
import { explainNetworkFailure } from '../http/network-failures';
import { LocalSource } from '../local-source';
import type { Source, SourceInfo } from '../source';
import { SourceError, type SourceFailure } from '../source-error';
import { scrapeOnce } from './scrape-once';
import { Scraper, type RecordingStatus } from './scraper';

class ScrapeSource extends LocalSource {
  private readonly scraper: Scraper;

  constructor(scraper: Scraper) {
    super(scraper.recording.store, { live: true });
    this.scraper = scraper;
  }

  /** While paused it is not live, so that views stay on the last sample instead of following the clock away from it. */
  override async describe(): Promise<SourceInfo> {
    const { paused, interval } = this.scraper.status;
    const info = await super.describe();
    return { ...info, live: !paused, sampleInterval: info.sampleInterval && interval };
  }
}

let session: { readonly scraper: Scraper; readonly source: Source } | undefined;

function current() {
  if (session) return session;
  const remedy = 'Choose “Scrape a target” in the source menu.';
  throw new SourceError({ kind: 'internal', message: 'There is no recording.', remedy });
}

/** The one live scrape. */
export const recorder = {
  source: () => current().source,

  /** Tries a target; `undefined` when it works. */
  async test(target: Connection): Promise<SourceFailure | undefined> {
    const { samples, failure } = await scrapeOnce(target);
    return samples ? undefined : (failure ?? explainNetworkFailure(target, 'scrape'));
  },

  /** Replaces any earlier recording. */
  start(targets: readonly Connection[], interval: number, onChange: (status: RecordingStatus) => void): void {
    recorder.discard();
    const scraper: Scraper = new Scraper(
      targets,
      interval,
      (status) => session?.scraper === scraper && onChange(status),
    );
    session = { scraper, source: new ScrapeSource(scraper) };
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
