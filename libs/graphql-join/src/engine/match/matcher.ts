import {
  GraphQLError,
  GraphQLInt,
  getNullableType,
  isListType,
  isNonNullType,
  valueFromAST,
  type ValueNode,
} from 'graphql';
import type { RowLayout } from '../../language/join.js';
import type { Parent } from '../parents.js';
import type { JoinRun } from './join-run.js';
import type { Token } from './keys.js';
import type { Question } from './questions.js';
import type { Row } from './row-index.js';

/** One key of a parent, and the question whose answer has its rows. */
export interface Probe {
  readonly question: Question;
  readonly token: Token;
}

const NO_ROWS: readonly Row[] = [];

/** Turns a parent's keys into the value of its join field. */
export class Matcher {
  /** The rows that some parent got, weighted by how often the response shows them. */
  readonly shown: Parent[] = [];
  private readonly isList: boolean;
  private readonly hasNonNullItems: boolean;
  private readonly hasListKey: boolean;
  private readonly namesEachRow: boolean;
  private readonly start: number;
  private readonly end: number;

  constructor(
    private readonly run: JoinRun,
    { keys }: RowLayout,
  ) {
    const type = getNullableType(run.join.field.type);
    this.isList = isListType(type);
    this.hasNonNullItems = isListType(type) && isNonNullType(type.ofType);
    this.hasListKey = keys.some(({ parent }) => parent.isList);
    this.namesEachRow = keys.every(({ parent, child }) => parent.isList && !child.isList);
    this.start = this.count('offset', run.join.slice?.offset) ?? 0;
    this.end = this.isList
      ? this.start + (this.count('limit', run.join.slice?.limit) ?? Infinity)
      : 1;
  }

  match(probes: readonly Probe[], weight: number): unknown {
    const error = this.errorOf(probes);
    if (error) return error;

    const [only] = probes;
    const matches = only && probes.length === 1 ? rowsOf(only) : this.union(probes);
    const rows = matches.slice(this.start, this.end);
    this.run.execution.budget.countRows(rows.length * weight);
    for (const row of rows) {
      if (row.weight === 0 && !row.failure) this.shown.push(row);
      row.weight += weight;
    }

    const values = rows.map((row) => row.failure ?? row.object);
    if (!this.isList) return values[0] ?? null;
    // One failed row nulls such a list, and it is that row's error that the client should get.
    const cause = this.hasNonNullItems
      ? rows.findIndex((row) => row.failure?.isCollateral === false)
      : -1;
    return rows[cause]?.failure?.under(cause) ?? values;
  }

  /** A result that may lack a row is an error, never a quiet null or a shorter list. */
  private errorOf(probes: readonly Probe[]): Error | undefined {
    for (const probe of probes) {
      const { answer } = probe.question;
      if (answer instanceof Error) return answer;
      const isFound = rowsOf(probe).length > 0;
      if (isFound && !this.isList) return undefined;
      if (answer?.doubt && !(isFound && this.namesEachRow)) return answer.doubt;
    }
    return undefined;
  }

  private union(probes: readonly Probe[]): readonly Row[] {
    const rows: Row[] = [];
    const visited = new Set<Row>();
    const earlier = new Set<Token>();
    for (const probe of probes) {
      for (const row of rowsOf(probe)) {
        if (visited.has(row)) continue;
        visited.add(row);
        // A row that comes back in two calls is two objects, known by having an earlier key too.
        if (!row.tokens.some((token) => earlier.has(token))) rows.push(row);
      }
      if (this.hasListKey && rows.length >= this.end) break;
      earlier.add(probe.token);
    }
    return this.hasListKey ? rows : rows.sort((a, b) => a.position - b.position);
  }

  private count(name: string, node: ValueNode | undefined): number | undefined {
    const value: unknown = valueFromAST(node, GraphQLInt, this.run.variables);
    if (typeof value !== 'number') return undefined;
    if (value >= 0) return value;
    const message = `The ${name} of "${this.run.join.coordinate}" must be 0 or more, but got ${value}.`;
    throw new GraphQLError(message, { extensions: { code: 'BAD_USER_INPUT' } });
  }
}

function rowsOf({ question: { answer }, token }: Probe): readonly Row[] {
  return answer instanceof Error ? NO_ROWS : (answer?.rows.get(token) ?? NO_ROWS);
}
