import { memoize2 } from '@graphql-tools/utils';
import {
  GraphQLError,
  GraphQLInt,
  getNullableType,
  isListType,
  isNonNullType,
  valueFromAST,
  type ValueNode,
} from 'graphql';
import type { Join, RowLayout } from '../../language/join.js';
import type { MatchContext } from './context.js';
import type { Parent } from './parents.js';
import { rowsOf, type Probe } from './probes.js';
import type { Row } from './row-index.js';
import type { Token } from './tokens.js';

const shapeOf = memoize2(({ field }: Join, { keys }: RowLayout) => {
  const type = getNullableType(field.type);
  return {
    isList: isListType(type),
    hasNonNullItems: isListType(type) && isNonNullType(type.ofType),
    hasListKey: keys.some(({ parent }) => parent.isList),
    /** The parent lists its rows' ids, so one that finds them all lacks none. */
    namesEachRow: keys.every(({ parent, child }) => parent.isList && !child.isList),
  };
});

/** Turns a parent's keys into the value of its join field. */
export class Matcher {
  /** The rows that some parent got, weighted by how often the response shows them. */
  readonly shown: Parent[] = [];
  private readonly shape: ReturnType<typeof shapeOf>;
  private readonly start: number;
  private readonly end: number;

  constructor(
    private readonly run: MatchContext,
    layout: RowLayout,
  ) {
    const { slice } = run.join;
    this.shape = shapeOf(run.join, layout);
    this.start = this.count('offset', slice?.offset) ?? 0;
    this.end = this.shape.isList ? this.start + (this.count('limit', slice?.limit) ?? Infinity) : 1;
  }

  match(probes: readonly Probe[], weight: number): unknown {
    const error = this.errorOf(probes);
    if (error) return error;

    const only = probes.length === 1 ? probes[0] : undefined;
    const matches = only ? rowsOf(only) : this.union(probes);
    if (!this.shape.isList) return matches[0] ? this.show(matches[0], weight) : null;

    const rows = matches.slice(this.start, this.end);
    const values = rows.map((row) => this.show(row, weight));
    // One failed row nulls such a list, and it is that row's error that the client should get.
    const cause = this.shape.hasNonNullItems
      ? rows.findIndex((row) => row.failure?.isCollateral === false)
      : -1;
    return cause < 0 ? values : rows[cause]?.failure?.under(cause);
  }

  private show(row: Row, weight: number): unknown {
    this.run.budget.countRows(weight);
    if (row.weight === 0 && !row.failure) this.shown.push(row);
    row.weight += weight;
    return row.failure ?? row.object;
  }

  /** A result that may lack a row is an error, never a quiet null or a shorter list. */
  private errorOf(probes: readonly Probe[]): Error | undefined {
    const { isList, namesEachRow } = this.shape;
    for (const probe of probes) {
      const { index } = probe.entry;
      const error = index instanceof Error ? index : index?.unmatchedError;
      if (!error) continue;
      if (!isList)
        return probes.slice(0, probes.indexOf(probe) + 1).some(isFound) ? undefined : error;
      if (!namesEachRow || !isFound(probe)) return error;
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
      if (hasListKey && rows.length >= this.end) break;
      earlier.add(probe.token);
    }
    return hasListKey ? rows : rows.sort((a, b) => a.position - b.position);
  }

  private count(name: string, node: ValueNode | undefined): number | undefined {
    const value: unknown = node && valueFromAST(node, GraphQLInt, this.run.variables);
    if (typeof value !== 'number') return undefined;
    if (value >= 0) return value;
    const message = `The ${name} of "${this.run.join.coordinate}" must be 0 or more, but got ${value}.`;
    throw new GraphQLError(message, { extensions: { code: 'BAD_USER_INPUT' } });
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
