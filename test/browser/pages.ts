import { expect } from 'vitest';

/** A page that notes its errors, and stops and notes every request that does not start with `home`. */
export async function watchedPage(browser, home, viewport = { width: 1280, height: 800 }) {
  const page = await browser.newPage({ viewport });
  const problems = [];
  page.on('pageerror', (error) => problems.push(`error: ${error.message}`));
  page.on('console', (message) => /Too many active WebGL/.test(message.text()) && problems.push(message.text()));
  await page.route(
    (url) => !url.href.startsWith(home) && !['data:', 'blob:'].includes(url.protocol),
    (route) => {
      problems.push(`outside request: ${route.request().url()}`);
      return route.abort();
    },
  );
  return { page, problems };
}

/** Runs in the page: what a plot has put on the screen. */
function inspectPlot(plot) {
  const scenes = [...plot.querySelectorAll('.gl-container canvas')].map((canvas) => canvas.getContext('webgl'));
  const marks = plot.querySelectorAll('.trace path, .hm image, .contour path, .shapelayer path, .trace text, .table');
  return {
    state: plot.dataset.state,
    hasContent: marks.length + scenes.length > 0,
    lostContexts: scenes.filter((context) => !context || context.isContextLost()).length,
  };
}

/** Scrolls to each plot, as a reader would, and checks that it is drawn. Returns how many there are. */
export async function expectPlotsDrawn(page) {
  const plots = await page.locator('stickslip-plot').all();
  for (const [index, plot] of plots.entries()) {
    await expect
      .poll(
        async () => {
          await plot.evaluate((element) => element.scrollIntoView({ block: 'center' }));
          return plot.evaluate(inspectPlot);
        },
        { timeout: 90_000, message: `plot ${index + 1} of ${page.url()}` },
      )
      .toEqual({ state: 'drawn', hasContent: true, lostContexts: 0 });
  }
  return plots.length;
}
