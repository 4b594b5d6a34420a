// Draws figures as PNG images.
import UPNG from 'upng-js';
import type { Figure } from '../../figures/figure.js';
import { launchChromium } from './chromium.js';
import { dependencyPath } from '../../node/files.js';
import { heightOf, plainFigure } from '../../views/figure.js';
import type { Plotly } from '../../views/plot-element.js';

export interface PictureOptions {
  /** In CSS pixels, for figures whose layout sets none. Default 760. */
  readonly width?: number;
  /** Image pixels per CSS pixel. Default 1. */
  readonly scale?: number;
  /** The size of the palette, at most 256; a small one makes small files. Default 0, which keeps every colour. */
  readonly colours?: number;
}

function reduceColours(png: Buffer, colours: number): Buffer {
  const image = UPNG.decode(new Uint8Array(png).buffer);
  return Buffer.from(UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, colours));
}

/** Draws each figure in a headless Chromium, and returns the PNG files' bytes. */
export async function figuresToPng(
  figures: readonly Figure[],
  { width = 760, scale = 1, colours = 0 }: PictureOptions = {},
): Promise<Buffer[]> {
  if (figures.length === 0) return [];
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ path: dependencyPath('plotly.js-dist') });
    const pictures: Buffer[] = [];
    for (const figure of figures) {
      const image = { format: 'png' as const, width: figure.layout.width ?? width, height: heightOf(figure), scale };
      const url = await page.evaluate(
        ({ json, image }) =>
          (window as unknown as { Plotly: Plotly }).Plotly.toImage(JSON.parse(json) as Figure, image),
        { json: JSON.stringify(plainFigure(figure)), image },
      );
      pictures.push(reduceColours(Buffer.from(url.slice(url.indexOf(',') + 1), 'base64'), colours));
    }
    return pictures;
  } finally {
    await browser.close();
  }
}
