export const ADDRESS = '__address__';
export const SCHEME = '__scheme__';
export const METRICS_PATH = '__metrics_path__';
export const INTERVAL = '__scrape_interval__';
export const TIMEOUT = '__scrape_timeout__';
export const PARAM_PREFIX = '__param_';

/** Each mirrors the setting of the same name. */
export const HISTOGRAM_SETTINGS = [
  '__always_scrape_classic_histograms__',
  '__convert_classic_histograms_to_nhcb__',
  '__scrape_native_histograms__',
];

/** Such labels are removed from a target once it is relabeled. */
export function isInternal(name: string): boolean {
  return name.startsWith('__');
}
