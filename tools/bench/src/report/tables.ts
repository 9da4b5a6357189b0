import type { Contestant, Target } from '../contest.js';
import type { Result } from '../run-measure.js';
import type { Metric } from '../runners/runner.js';
import type { Figure } from '../statistics.js';
import { groupBy } from '../workload/group-by.js';
import { figuresOf, formatNumber } from './figures.js';

type Row = readonly string[];

const METRICS: Record<Metric, { readonly label: string; readonly unit: string }> = {
  ms: { label: 'time', unit: 'ms' },
  cpu: { label: 'CPU time', unit: 'ms' },
  megabytes: { label: 'memory', unit: 'MB' },
  perSecond: { label: 'requests a second', unit: '/s' },
  p95: { label: 'p95', unit: 'ms' },
};

const FAILED = 'failed';
const REACHED = 'yes';

/** Each contestant's own figures. */
export function figureTables(results: readonly Result[]): string {
  return tables(
    results,
    (columns) => ['Measure', 'Contestant', ...columns],
    (result, metric) =>
      result.measure.contestants.map((contestant) => [
        contestant.name,
        ...figuresOf(result, contestant, metric).map((figure) => formatFigure(figure, metric)),
      ]),
  );
}

/** This package beside each of the others, with the targets. Brief tables omit the guards that hold. */
export function ratioTables(results: readonly Result[], { isBrief = false } = {}): string {
  return tables(
    results,
    (columns) => ['Measure', 'Beside', 'Target', ...columns, 'Reached'],
    (result, metric) => {
      const rows = result.measure.contestants
        .slice(1)
        .map((rival) => ratioRow(result, rival, metric));
      const isGuard = result.measure.isGuard || metric === 'p95';
      return isBrief && isGuard ? rows.filter((row) => row.at(-1) !== REACHED) : rows;
    },
  );
}

export function failureList(results: readonly Result[]): string {
  return results
    .flatMap(({ measure, outcomes }) =>
      outcomes
        .filter(({ failure }) => failure !== undefined)
        .map(({ contestant, query, failure }) => {
          const where = measure.isQueryless ? measure.title : `${measure.title}, ${query}`;
          return `- ${contestant.name} (${where}): ${failure}`;
        }),
    )
    .join('\n');
}

function ratioRow(result: Result, rival: Contestant, metric: Metric): Row {
  const target = (metric === 'p95' && rival.p95Target) || rival.target;
  const isCost = target !== undefined && 'atMost' in target;
  const ours = figuresOf(result, result.measure.contestants[0], metric);
  const ratios = figuresOf(result, rival, metric).map((theirs, index) => {
    const own = ours[index];
    if (!own || !theirs) return undefined;
    const cost = metric === 'perSecond' ? theirs.value / own.value : own.value / theirs.value;
    return isCost ? cost : 1 / cost;
  });
  const cells = ratios.map((ratio) => (ratio === undefined ? FAILED : `${formatNumber(ratio)}×`));
  if (!target) return [rival.name, 'none (× as fast)', ...cells, ''];

  const missed = result.queries.filter((_, index) => !reaches(ratios[index], target));
  const miss = missed.length === ratios.length ? '**no**' : `**not on ${missed.join(', ')}**`;
  const goal = 'atMost' in target ? `≤ ${target.atMost}× the cost` : `≥ ${target.atLeast}× as fast`;
  return [rival.name, goal, ...cells, missed.length === 0 ? REACHED : miss];
}

function reaches(ratio: number | undefined, target: Target): boolean {
  if (ratio === undefined) return false;
  return 'atMost' in target ? ratio <= target.atMost : ratio >= target.atLeast;
}

function formatFigure(figure: Figure | undefined, metric: Metric): string {
  if (!figure) return FAILED;
  const spread = figure.spread === undefined ? '' : ` ±${Math.round(figure.spread * 100)}%`;
  return `${formatNumber(figure.value)} ${METRICS[metric].unit}${spread}`;
}

/** Measures that run no query have other columns, and so a table of their own. */
function tables(
  results: readonly Result[],
  headOf: (columns: Row) => Row,
  rowsOf: (result: Result, metric: Metric) => Row[],
): string {
  const groups = groupBy(results, ({ measure }) => measure.isQueryless);
  return [...groups]
    .flatMap(([isQueryless, group]) => {
      const rows = group.flatMap((result) => {
        const { title, metrics } = result.measure;
        return metrics.flatMap((metric) => {
          const heading = metrics.length > 1 ? `${title}: ${METRICS[metric].label}` : title;
          return rowsOf(result, metric).map((row, index) => [index === 0 ? heading : '', ...row]);
        });
      });
      const columns = isQueryless ? ['Result'] : (group[0]?.queries ?? []);
      return rows.length > 0 ? [markdownTable(headOf(columns), rows)] : [];
    })
    .join('\n\n');
}

/** Padded, so that it also reads well in a terminal. */
function markdownTable(head: Row, rows: readonly Row[]): string {
  const widths = head.map((_, column) =>
    Math.max(...[head, ...rows].map((row) => row[column]?.length ?? 0)),
  );
  const line = (row: Row): string =>
    `| ${widths.map((width, column) => (row[column] ?? '').padEnd(width)).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
