// A reader at a live page.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { watchedPage } from './pages.js';

export const PATIENCE = { timeout: 90_000 };

/** `place` is a file's path or an address. The page may ask for nothing outside its own folder. */
export async function openLive(browser, place) {
  const url = place.startsWith('http') ? place : pathToFileURL(place).href;
  const { page, problems } = await watchedPage(browser, new URL('.', url).href);
  page.setDefaultTimeout(PATIENCE.timeout);
  await page.goto(url);
  const status = page.locator('.toolbar [role=status]');
  const cell = (number) => page.getByRole('region', { name: `Cell ${number}`, exact: true });
  const button = (name) => page.getByRole('button', { name, exact: true });

  /** Does something that runs cells, and gives the status in which that ends. */
  async function ending(start, timeout = PATIENCE.timeout) {
    await status.evaluate((element) => element.replaceChildren());
    await start();
    await expect.poll(() => status.innerText(), { timeout }).toMatch(/^(?!Starting|Running)./);
    return status.innerText();
  }
  async function write(number, source) {
    await cell(number).locator('.source').click();
    await cell(number).getByRole('textbox').press('Control+a');
    await page.keyboard.insertText(source);
  }
  const outputs = async (number) => (await cell(number).locator('.outputs').innerText()).trim();
  /** Gives the text of the cell's outputs. */
  async function run(number, source?) {
    if (source !== undefined) await write(number, source);
    await ending(() => button(`Run cell ${number}`).click());
    return outputs(number);
  }
  async function downloaded(start) {
    const [download] = await Promise.all([page.waitForEvent('download'), start()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
  return { page, problems, status, cell, button, ending, write, outputs, run, downloaded };
}
