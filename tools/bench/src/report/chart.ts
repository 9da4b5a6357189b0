import type { Result } from '../run-measure.js';
import { figuresOf, formatNumber } from './figures.js';

const MARGIN = 20;
const LABEL_WIDTH = 170;
const COLUMN_WIDTH = 210;
const BAR_WIDTH = 145;
const LINE = 22;
const HEADER_HEIGHT = 84;

const TITLE = 'The same joins over HTTP';

// The chart brings its own background, as a page's theme need not be the browser's.
const STYLE = `
  text { font: 13px system-ui, sans-serif; fill: #1f2328 }
  .title { font-size: 16px }
  .title, .strong { font-weight: 600 }
  .note { fill: #59636e }
  .page { fill: #fff; stroke: #d1d9e0 }
  .rule { stroke: #d1d9e0 }
  .ours { fill: #0969da }
  .other { fill: #9aa4ae }
  @media (prefers-color-scheme: dark) {
    text { fill: #f0f6fc }
    .note { fill: #9198a1 }
    .page { fill: #0d1117; stroke: #3d444d }
    .rule { stroke: #3d444d }
    .ours { fill: #4493f8 }
    .other { fill: #656c76 }
  }`;

/** A panel for each measure and a column for each query. Each group of bars has its own scale. */
export function drawChart(results: readonly Result[]): string {
  const charted = results.filter(({ measure }) => measure.isCharted);
  const queries = charted[0]?.queries ?? [];
  const width = columnX(queries.length) + MARGIN;
  const parts = [
    text(MARGIN, 32, TITLE, 'title'),
    text(MARGIN, 52, 'Each group of bars has its own scale, from zero.', 'note'),
    ...queries.map((query, column) => text(columnX(column), HEADER_HEIGHT - 8, query, 'strong')),
  ];
  let top = HEADER_HEIGHT;
  for (const result of charted) {
    parts.push(`<path class="rule" d="M${MARGIN} ${top}H${width - MARGIN}"/>`);
    parts.push(...panel(result, top));
    top += (result.measure.contestants.length + 1) * LINE + 16;
  }
  const height = top + 4;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<title>${TITLE}</title>`,
    `<style>${STYLE}\n</style>`,
    `<rect class="page" x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="6"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}

function panel(result: Result, top: number): string[] {
  const { contestants, metrics } = result.measure;
  const [metric] = metrics;
  const title =
    metric === 'perSecond'
      ? 'Requests a second: longer is better'
      : `${result.measure.title}, in ms: shorter is better`;
  const values = contestants.map((contestant) =>
    figuresOf(result, contestant, metric).map((figure) => figure?.value),
  );
  const lines = contestants.flatMap(({ name }, row) => {
    const y = top + (row + 2) * LINE;
    const bars = (values[row] ?? []).flatMap((value, column) => {
      const x = columnX(column);
      if (value === undefined) return text(x, y, 'failed', 'note');
      const longest = Math.max(...values.map((others) => others[column] ?? 0));
      const length = Math.max(1, Math.round((value / longest) * BAR_WIDTH));
      const kind = row === 0 ? 'ours' : 'other';
      return [
        `<rect class="${kind}" x="${x}" y="${y - 12}" width="${length}" height="15" rx="2"/>`,
        text(x + length + 6, y, formatNumber(value), row === 0 ? 'strong' : 'note'),
      ];
    });
    return [text(MARGIN, y, name, row === 0 ? undefined : 'note'), ...bars];
  });
  return [text(MARGIN, top + LINE, title, 'strong'), ...lines];
}

function columnX(column: number): number {
  return MARGIN + LABEL_WIDTH + column * COLUMN_WIDTH;
}

function text(x: number, y: number, content: string, kind?: string): string {
  const escaped = content.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<text${kind ? ` class="${kind}"` : ''} x="${x}" y="${y}">${escaped}</text>`;
}
