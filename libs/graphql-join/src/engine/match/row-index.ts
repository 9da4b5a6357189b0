import type { RowLayout } from '../../language/join.js';
import type { Failure } from '../failure.js';
import { asParents, type Parent } from '../parents.js';
import { leafReader } from '../read-fields.js';
import { all, andThen, type MaybePromise } from '../values.js';
import type { JoinRun } from './join-run.js';
import { keyGroupsOf, tokeniser } from './key-groups.js';
import type { Token } from './keys.js';
import { failureOfLostRow } from './lost-rows.js';

export interface Row extends Parent {
  /** Its place in the upstream's order. */
  readonly position: number;
  readonly tokens: readonly Token[];
  /** Set when only its keys could be fetched. */
  readonly failure?: Failure;
}

/** The rows of one call, by key. */
export interface RowIndex {
  readonly rows: ReadonlyMap<Token, readonly Row[]>;
  /** An error in place of a row or its key, so that any parent may be missing a match. */
  readonly doubt?: Error;
  readonly hasLostRows: boolean;
}

type ReadTokens = (row: unknown) => MaybePromise<Token[] | Error>;

export async function indexRows(
  run: JoinRun,
  layout: RowLayout,
  items: readonly unknown[],
  stray: Error | undefined,
): Promise<RowIndex> {
  const { parents, error } = await asParents(run.execution, layout.typeName, items, () => 0);
  const readers = new Map<string, ReadTokens>();
  const tokensOfRows = await all(
    parents.map(({ object, typeName }) => {
      let read = readers.get(typeName);
      if (!read) readers.set(typeName, (read = tokenReader(run, layout, typeName)));
      return read(object);
    }),
  );

  let doubt = error ?? stray;
  let hasLostRows = false;
  const rows = new Map<Token, Row[]>();
  parents.forEach(({ object, typeName }, position) => {
    const tokens = tokensOfRows[position] ?? [];
    if (tokens instanceof Error) {
      doubt ??= tokens;
      return;
    }
    const row = {
      object,
      typeName,
      weight: 0,
      position,
      tokens,
      failure: failureOfLostRow(object),
    };
    hasLostRows ||= row.failure !== undefined;
    for (const token of tokens) {
      const same = rows.get(token);
      if (same) same.push(row);
      else rows.set(token, [row]);
    }
  });
  return { rows, doubt, hasLostRows };
}

function tokenReader(
  { execution, reading, join }: JoinRun,
  layout: RowLayout,
  typeName: string,
): ReadTokens {
  const groups = keyGroupsOf(layout);
  const keys = groups.ofType.get(typeName);
  if (!keys) return () => [];

  const { pairs, group } = keys;
  const readers = pairs.map((pair) =>
    leafReader(reading, typeName, execution.subqueries.keys.childKey(layout, pair)),
  );
  const sides = pairs.map(({ child }) => child);
  const tokenise = tokeniser(groups, group, sides, join.coerce);
  const finish = (values: readonly unknown[]): Token[] | Error =>
    values.find((value) => value instanceof Error) ?? tokenise(values).map(([token]) => token);
  return (row) => andThen(all(readers.map((read) => read(row))), finish);
}
