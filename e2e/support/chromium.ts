import { findOnPath } from './requirements';

/** The browser named in PROMSCOPE_CHROMIUM or found on PATH; `undefined` leaves it to Playwright's own. */
export function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  return process.env.PROMSCOPE_CHROMIUM || names.map(findOnPath).find(Boolean);
}

export function chromiumLaunchOptions() {
  return {
    executablePath: findChromium(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  };
}
