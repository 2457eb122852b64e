import { findOnPath } from './requirements';

/** The browser named in PROMSCOPE_CHROMIUM or found on PATH; `undefined` leaves it to Playwright's own. */
export function findChromium() {
  // The headless shell comes first because it starts no browser interface, which is much of a test's cost.
  const names = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
  return process.env.PROMSCOPE_CHROMIUM || names.map(findOnPath).find(Boolean);
}

/** A name for loopback that the browser does not trust as it does `localhost`: its pages are no secure context. */
export const PLAIN_HOST = 'promscope.test';

export function chromiumLaunchOptions() {
  return {
    executablePath: findChromium(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`,
    ],
  };
}
