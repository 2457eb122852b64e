import { findOnPath } from './requirements';

/** The browser named in PROMSCOPE_CHROMIUM or found on PATH; `undefined` leaves it to Playwright's own. */
export function findChromium() {
  // The headless shell comes first because it starts no browser interface, which is much of a test's cost.
  const names = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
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
