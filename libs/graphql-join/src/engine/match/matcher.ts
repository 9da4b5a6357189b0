import { memoize2 } from '@graphql-tools/utils';
import { getNullableType, isListType, isNonNullType } from 'graphql';
import type { Join, RowLayout } from '../../language/join.js';
import type { MatchContext } from './context.js';
import { keyShapesOf } from './key-shapes.js';
import { listOrFailure } from './lost-rows.js';
import type { Parent } from './parents.js';
import { rowsOf, type Probe } from './probes.js';
import type { Row } from './row-index.js';
import type { Token } from './tokens.js';
import type { Window } from './window.js';

const shapeOf = memoize2(({ field }: Join, layout: RowLayout) => {
  const { keys } = layout;
  const type = getNullableType(field.type);
  return {
    isList: isListType(type),
    hasNonNullItems: isListType(type) && isNonNullType(type.ofType),
    hasListKey: keys.some(({ parent }) => parent.isList),
    hasOneShape: keyShapesOf(layout).shapes.length === 1,
    /** The parent lists its rows' ids, so one that finds them all lacks none. */
    namesEachRow: keys.every(({ parent, child }) => parent.isList && !child.isList),
  };
});

/** Turns a parent's keys into the value of its join field. */
export class Matcher {
  /** The rows that some parent got, weighted by how often the response shows them. */
  readonly shown: Parent[] = [];
  private readonly shape: ReturnType<typeof shapeOf>;

  constructor(
    private readonly run: MatchContext,
    layout: RowLayout,
    private readonly window: Window,
  ) {
    this.shape = shapeOf(run.join, layout);
  }

  /** Whether the response shows every row that an index keeps. */
  get showsAllKept(): boolean {
    const { start, end } = this.window;
    const { hasListKey, namesEachRow, hasOneShape } = this.shape;
    if (start > 0 || this.run.join.pick.length > 0) return false;
    return hasListKey ? namesEachRow && end === Infinity : hasOneShape;
  }

  /** A parent's rows, in order. */
  matchesOf(probes: readonly Probe[]): readonly Row[] | Error {
    const only = probes.length === 1 ? probes[0] : undefined;
    return this.errorOf(probes) ?? (only ? rowsOf(only) : this.union(probes));
  }

  match(probes: readonly Probe[], weight: number): unknown {
    const matches = this.matchesOf(probes);
    if (matches instanceof Error) return matches;
    if (!this.shape.isList) return matches[0] ? this.show(matches[0], weight) : null;

    const { start, end } = this.window;
    const rows = start === 0 && end >= matches.length ? matches : matches.slice(start, end);
    const values = rows.map((row) => this.show(row, weight));
    return this.shape.hasNonNullItems ? listOrFailure(values) : values;
  }

  private show(row: Row, weight: number): unknown {
    this.run.budget.countRows(weight);
    if (row.weight === 0 && !row.failure) this.shown.push(row);
    row.weight += weight;
    return row.failure ?? row.object;
  }

  /** A result that may lack a row is an error, never a quiet null or a shorter list. */
  private errorOf(probes: readonly Probe[]): Error | undefined {
    const takesFirst = !this.shape.isList && this.window.end === 1;
    for (const probe of probes) {
      if (takesFirst && probes.length > 1 && isFound(probe)) return undefined;
      const { index } = probe.entry;
      const isShort = index?.cutError && !(isFound(probe) && index.hasEnough([probe.token]));
      if (isShort) return index.cutError;
      if (!index?.unmatchedError) continue;
      if (!(takesFirst || this.shape.namesEachRow) || !isFound(probe)) return index.unmatchedError;
    }
    return undefined;
  }

  private union(probes: readonly Probe[]): readonly Row[] {
    const { hasListKey } = this.shape;
    const rows: Row[] = [];
    const visited = new Set<Row>();
    const earlier = new Set<Token>();
    for (const probe of probes) {
      for (const row of rowsOf(probe)) {
        if (visited.has(row)) continue;
        visited.add(row);
        if (!hasAny(row.tokens, earlier)) rows.push(row);
      }
      if (hasListKey && rows.length >= this.window.end) break;
      earlier.add(probe.token);
    }
    return hasListKey ? rows : rows.sort((a, b) => a.position - b.position);
  }
}

function isFound(probe: Probe): boolean {
  return rowsOf(probe).length > 0;
}

/** A row that comes back in two calls is two objects, known by having an earlier key too. */
function hasAny(tokens: Row['tokens'], earlier: ReadonlySet<Token>): boolean {
  for (const token of tokens?.keys() ?? []) if (earlier.has(token)) return true;
  return false;
}
