import type { LoadOptions } from '../formats/options';

/** The name of the `meta` element in which the `promscope` command tells the page what to open. */
export const LAUNCH_META = 'promscope-launch';

/** Something that the command serves or forwards. `url` is relative to the page and holds no credentials. */
export interface LaunchUrl {
  readonly name: string;
  readonly url: string;
}

export interface LaunchFile extends LaunchUrl {
  readonly modified: number;
}

export interface Launch {
  readonly files: readonly LaunchFile[];
  /** How the command read the files, so that the page reads them alike. */
  readonly fileOptions?: LoadOptions;
  readonly servers: readonly LaunchUrl[];
  readonly scrapes: readonly LaunchUrl[];
}
