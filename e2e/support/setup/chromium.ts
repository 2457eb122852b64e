import { chromium } from '@playwright/test';
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findChromium } from '../chromium';
import { findOnPath } from '../requirements';

function succeeds(command: string, timeout?: number) {
  try {
    execSync(command, {
      stdio: 'inherit',
      timeout,
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    });
    return true;
  } catch {
    return false;
  }
}

const canUseApt = process.getuid?.() === 0 && findOnPath('apt-get');
const installed =
  findChromium() ||
  existsSync(chromium.executablePath()) ||
  succeeds('playwright install chromium', canUseApt ? 120_000 : undefined) ||
  (canUseApt && succeeds('apt-get update -qq && apt-get install -y -qq chromium-headless-shell'));

if (!installed) {
  console.error('No Chromium could be installed. Put one on PATH, or name it in PROMSCOPE_CHROMIUM.');
  process.exit(1);
}
