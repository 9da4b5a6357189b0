import { isDeepStrictEqual } from 'node:util';
import { memoize2 } from '@graphql-tools/utils';
import { assertNamedType } from 'graphql';
import type { RowLayout } from '../../language/join.js';
import type { Failure } from '../values/failure.js';
import { all, andThen, type MaybePromise } from '../values/maybe-promise.js';
import type { JoinPlan, MatchContext } from './context.js';
import { leafReader, perType, type Read } from './field-readers.js';
import { keyShapesOf, tokeniser, type Tokens } from './key-shapes.js';
import { failureOfLostRow } from './lost-rows.js';
import { listOf, typesOf, type Parent, type TypeAt } from './parents.js';
import type { Token } from './tokens.js';

export interface Fetched {
  /** The rows, with an error in place of any that failed. */
  readonly items: readonly unknown[];
  readonly stray: Error | undefined;
  /** Some of the rows are only their keys. */
  readonly hasLostRows: boolean;
}

export class Row implements Parent {
  weight = 0;

  constructor(
    readonly object: unknown,
    readonly typeName: string,
    /** Its place in the upstream's order. */
    readonly position: number,
    /** Set when its key is a list. */
    readonly tokens: ReadonlyMap<Token, unknown> | undefined,
    /** Set when only its keys could be fetched. */
    readonly failure: Failure | undefined,
  ) {}
}

/** The rows of one call, by key. */
export interface RowIndex {
  readonly rows: ReadonlyMap<Token, readonly Row[]>;
  /** An error in place of a row or its key, so that any parent may be missing a match. */
  readonly unmatchedError?: Error;
  readonly hasLostRows: boolean;
}

interface RowKey {
  readonly read: Read;
  readonly tokenise: (key: unknown) => Tokens;
  /** Parents list these rows by their `id`, so two equal ones are one row that was sent twice. */
  readonly isIdentity?: boolean;
}

const rowKeysOf = memoize2(({ graph, join, keys }: JoinPlan, layout: RowLayout) =>
  perType((typeName): RowKey => {
    const shapes = keyShapesOf(layout);
    const { pairs = [], shape } = shapes.ofType.get(typeName) ?? {};
    const readers = pairs.map((pair) => leafReader(graph, typeName, keys.childKey(layout, pair)));
    const [first, second] = readers;
    if (!shape || !first) return { read: () => null, tokenise: () => null };

    const readAll: Read = (row, readContext) =>
      andThen(
        all(readers.map((read) => read(row, readContext))),
        (values) => values.find((value) => value instanceof Error) ?? values,
      );
    const sides = pairs.map(({ child }) => child);
    const isIdentity = pairs.every(
      ({ parent, child }) => parent.isList && child.steps[0]?.name.value === 'id',
    );
    return {
      isIdentity,
      read: second ? readAll : first,
      tokenise: tokeniser(shapes, shape, sides, join.coerce),
    };
  }),
);

export function indexRows(
  run: MatchContext,
  layout: RowLayout,
  fetched: Fetched,
): MaybePromise<RowIndex> {
  const { joinPlan, readContext } = run;
  const keyOf = rowKeysOf(joinPlan, layout);
  const type = assertNamedType(joinPlan.graph.schema.getType(layout.typeName));

  return andThen(typesOf(joinPlan.graph, readContext, type, fetched.items), (typeAt) => {
    const keys = fetched.items.map((item, position) => {
      const typeName = typeAt(position);
      return typeof typeName === 'string' ? keyOf(typeName).read(item, readContext) : typeName;
    });
    return andThen(all(keys), (settled) => buildIndex(fetched, typeAt, settled, keyOf));
  });
}

function buildIndex(
  { items, stray, hasLostRows }: Fetched,
  typeAt: TypeAt,
  keys: readonly unknown[],
  keyOf: (typeName: string) => RowKey,
): RowIndex {
  let unmatchedError = stray;
  const rows = new Map<Token, Row[]>();
  const add = (token: Token, row: Row): void => {
    const same = rows.get(token);
    if (same) same.push(row);
    else rows.set(token, listOf(row));
  };

  keys.forEach((key, position) => {
    const typeName = typeAt(position);
    if (key instanceof Error) unmatchedError ??= key;
    if (key instanceof Error || typeName instanceof Error) return;
    const { tokenise, isIdentity } = keyOf(typeName);
    const found = tokenise(key);
    if (found === null) return;

    const object = items[position];
    const twin = isIdentity && typeof found !== 'object' ? rows.get(found)?.[0] : undefined;
    if (twin?.typeName === typeName && isDeepStrictEqual(twin.object, object)) return;

    const tokens = typeof found === 'object' ? found : undefined;
    const failure = hasLostRows ? failureOfLostRow(object) : undefined;
    const row = new Row(object, typeName, position, tokens, failure);
    if (typeof found !== 'object') add(found, row);
    else for (const token of found.keys()) add(token, row);
  });
  return { rows, unmatchedError, hasLostRows };
}
