// CHROMIUM names the browser (default: `chromium` on PATH). SCREENSHOT names a PNG file to write.
import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { test } from 'node:test';
import { chromium } from 'playwright-core';
import { ROOT, run, startGateway } from './scratch.js';

// Each tab, with text that only its feature can put in the result.
const QUERIES = {
  ToOne: 'Spanish',
  ManyToMany: 'Charles Dudley Warner',
  Parameter: '"books": []',
  Unbatched: 'The Three Musketeers',
  Filter: 'Japan',
  Decorator: 'Frankenstein',
  Computed: 'Don Quixote (1605)',
  Guarded: 'Forbidden resource',
  CrossService: 'Spain',
};

async function runTab(page, name) {
  await page.getByRole('tab', { name }).click();
  await editorShows(page, name);
  // GraphiQL reads the operation's name on a shorter timer of its own.
  await page.evaluate('new Promise((resolve) => setTimeout(resolve, 500))');
  await page.locator('.graphiql-execute-button').click();
}

function editorShows(page, text) {
  return page.locator('.graphiql-query-editor .view-lines', { hasText: text }).waitFor();
}

function resultShows(page, text) {
  return page.locator('.result-window .view-lines', { hasText: text }).waitFor();
}

test('the sample serves GraphiQL', async (t) => {
  const url = await startGateway(t, ROOT, 'npm', 'start');
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? run(ROOT, 'which', 'chromium').trim(),
    args: ['--disable-quic'],
  });
  t.after(() => browser.close());
  const problems = [];

  async function openWindow() {
    const page = await browser.newPage({ viewport: { width: 1280, height: 640 } });
    page.on('pageerror', (error) => problems.push(error.message));
    await page.route(
      (target) => target.origin !== new URL(url).origin,
      (route) => {
        problems.push(`Requested ${route.request().url()}`);
        return route.abort();
      },
    );
    await page.goto(url);
    await editorShows(page, 'CrossService');
    return page;
  }

  const page = await openWindow();

  for (const [name, text] of Object.entries(QUERIES)) {
    await t.test(`the ${name} tab shows its result`, async () => {
      await runTab(page, name);
      await resultShows(page, text);
    });
  }
  if (process.env.SCREENSHOT)
    await page.screenshot({ path: resolve(ROOT, process.env.SCREENSHOT) });

  await t.test('the Live tab shows a review that another window adds', async () => {
    const socket = page.waitForEvent('websocket');
    await runTab(page, 'Live');
    await socket;
    const other = await openWindow();
    await runTab(other, 'AddReview');
    await resultShows(other, 'Dracula');
    await resultShows(page, 'Ireland');
  });

  await t.test('the page throws no error, and asks no other host for anything', () => {
    assert.deepEqual(problems, []);
  });
});
