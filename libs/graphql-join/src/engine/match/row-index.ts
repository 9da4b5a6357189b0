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

const NO_ROWS: readonly Row[] = [];

/** The rows of one call and its later pages, by key. It keeps only those that a parent may show. */
export class RowIndex {
  /** An error in place of a row or its key, so that any parent may be missing a match. */
  unmatchedError: Error | undefined = undefined;
  /** Why rows may be missing after those that are here. */
  cutError: Error | undefined = undefined;
  hasLostRows = false;
  private readonly rows = new Map<Token, Row[] | null>();
  private length = 0;

  constructor(
    private readonly run: MatchContext,
    private readonly layout: RowLayout,
    /** No parent needs more rows than this for one key. */
    private readonly needed: number,
    /** A call for one parent would give no more rows than this. */
    private readonly limit: number,
  ) {}

  lookFor(tokens: readonly Token[] = []): void {
    for (const token of tokens) this.rows.set(token, null);
  }

  rowsOf(token: Token): readonly Row[] {
    return this.rows.get(token) ?? NO_ROWS;
  }

  hasEnough(tokens: readonly Token[] = []): boolean {
    const enough = Math.min(this.needed, this.limit);
    return tokens.every((token) => this.rowsOf(token).length >= enough);
  }

  /** Gives the objects that it kept. */
  add(fetched: Fetched): MaybePromise<unknown[]> {
    const { joinPlan, readContext } = this.run;
    const keyOf = rowKeysOf(joinPlan, this.layout);
    const type = assertNamedType(joinPlan.graph.schema.getType(this.layout.typeName));

    return andThen(typesOf(joinPlan.graph, readContext, type, fetched.items), (typeAt) => {
      const keys = fetched.items.map((item, position) => {
        const typeName = typeAt(position);
        return typeof typeName === 'string' ? keyOf(typeName).read(item, readContext) : typeName;
      });
      return andThen(all(keys), (settled) => this.insert(fetched, typeAt, settled, keyOf));
    });
  }

  private insert(
    { items, stray, hasLostRows }: Fetched,
    typeAt: TypeAt,
    keys: readonly unknown[],
    keyOf: (typeName: string) => RowKey,
  ): unknown[] {
    this.unmatchedError ??= stray;
    this.hasLostRows ||= hasLostRows;
    const kept: unknown[] = [];
    keys.forEach((key, position) => {
      const typeName = typeAt(position);
      if (key instanceof Error) this.unmatchedError ??= key;
      if (key instanceof Error || typeName instanceof Error) return;
      const { tokenise, isIdentity } = keyOf(typeName);
      const found = tokenise(key);
      if (found === null) return;

      const object = items[position];
      const twin = isIdentity && typeof found !== 'object' ? this.rowsOf(found)[0] : undefined;
      if (twin?.typeName === typeName && isDeepStrictEqual(twin.object, object)) return;

      const tokens = typeof found === 'object' ? found : undefined;
      const failure = hasLostRows ? failureOfLostRow(object) : undefined;
      const row = new Row(object, typeName, this.length + position, tokens, failure);
      let isKept = false;
      if (typeof found !== 'object') isKept = this.put(found, row);
      else for (const token of found.keys()) isKept = this.put(token, row) || isKept;
      if (isKept) this.run.budget.checkIndexed(kept.push(object));
    });
    this.length += items.length;
    return kept;
  }

  private put(token: Token, row: Row): boolean {
    const same = this.rows.get(token);
    if (same === undefined || (same?.length ?? 0) >= this.needed) return false;
    if (same) same.push(row);
    else this.rows.set(token, listOf(row));
    return true;
  }
}
