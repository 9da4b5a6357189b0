import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { fromRoot } from '../paths.js';
import type { Result } from '../run-measure.js';
import { drawChart } from './chart.js';
import { figureTables, ratioTables } from './tables.js';

const PAGE = 'docs/performance.md';
const CHART = 'docs/images/performance.svg';

/** Rewrites the page's marked regions and the chart. */
export async function publish(results: readonly Result[], machine: string): Promise<void> {
  const regions = {
    chart:
      '![CPU time and requests a second over HTTP, for this package and each alternative](images/performance.svg)',
    ratios: ratioTables(results, { isBrief: true }),
    figures: figureTables(results.filter(({ measure }) => measure.isCharted)),
    machine,
  };
  const filepath = fromRoot(PAGE);
  const page = Object.entries(regions).reduce(fillRegion, await readFile(filepath, 'utf8'));
  await writeFile(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
  await mkdir(dirname(fromRoot(CHART)), { recursive: true });
  await writeFile(fromRoot(CHART), drawChart(results));
  console.log(`\nWrote ${PAGE} and ${CHART}.`);
}

function fillRegion(page: string, [name, content]: [string, string]): string {
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`${PAGE} must have ${open}, then ${close}.`);
  return `${page.slice(0, start)}${open}\n\n${content}\n\n${page.slice(end)}`;
}
