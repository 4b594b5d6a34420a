// Finds and starts the browser that draws pictures of figures.
import { type Browser, chromium } from 'playwright-core';
import { InputError } from '../../runtime/errors.js';
import { findProgram } from '../../node/programs.js';

const CHROMIUM_VARIABLE = 'STICKSLIP_CHROMIUM';

const USUAL_NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** The path of the installed Chromium or Chrome. */
export function findChromium(): string {
  const chosen = process.env[CHROMIUM_VARIABLE];
  const path = findProgram(chosen ? [chosen] : USUAL_NAMES);
  if (path) return path;
  throw new InputError(
    `Pictures of figures are drawn by Chromium, and none was found${chosen ? ` at ${chosen}` : ''}. ` +
      `Install it (on Debian: apt install chromium), or set ${CHROMIUM_VARIABLE} to the path of Chromium or Chrome.`,
  );
}

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: ['--disable-quic'] });
}
