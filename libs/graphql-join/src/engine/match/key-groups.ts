import { memoize1 } from '@graphql-tools/utils';
import type { Join } from '../../language/join.js';
import { all, andThen, type MaybePromise } from '../values/maybe-promise.js';
import { withTexts } from './columns.js';
import type { JoinPlan, MatchContext } from './context.js';
import { leafReader, perType } from './field-readers.js';
import type { Parent } from './parents.js';
import { tokenOfAll, tokenOfOne, type Token } from './tokens.js';

/** The parents that have the same values for a join, and so get the same result. */
export class KeyGroup {
  /** How many times the response shows one of these parents. */
  weight = 0;
  /** The result as the response has it, where these parents may share it, and what made that. */
  copy: unknown = undefined;
  copiedBy: object | undefined = undefined;

  constructor(
    /** Serialised, in the order of `columnsOf`. */
    readonly values: readonly unknown[],
    public result: unknown = null,
  ) {}
}

export interface KeyGroups {
  readonly distinct: readonly KeyGroup[];
  /** One for each parent. A parent whose values cannot be read has the error as its result. */
  readonly ofParents: readonly KeyGroup[];
}

const columnReadersOf = memoize1(({ graph, join, keys }: JoinPlan) =>
  join.parentValues.map((value) =>
    perType((typeName) => leafReader(graph, typeName, keys.parentKey(typeName, value))),
  ),
);

export function groupByKeys(
  { join, joinPlan, readContext }: MatchContext,
  parents: readonly Parent[],
): MaybePromise<KeyGroups> {
  const columns = columnReadersOf(joinPlan).map((readerOf) =>
    all(parents.map(({ object, typeName }) => readerOf(typeName)(object, readContext))),
  );
  return andThen(all(columns), (settled) => groupColumns(join, settled, parents));
}

function groupColumns(
  join: Join,
  columns: readonly (readonly unknown[])[],
  parents: readonly Parent[],
): KeyGroups {
  const valuesAt = (index: number): unknown[] => columns.map((column) => column[index]);
  const only = columns.length === 1 ? columns[0] : undefined;
  const tokenAt = (index: number): Token | Error => {
    const values = only ? undefined : valuesAt(index);
    const value = values ? values.find((each) => each instanceof Error) : only?.[index];
    if (value instanceof Error) return value;
    return values ? tokenOfAll(values) : tokenOfOne(value);
  };

  const distinct: KeyGroup[] = [];
  const byValues = new Map<Token, KeyGroup>();
  const ofParents = parents.map(({ weight }, index): KeyGroup => {
    const token = tokenAt(index);
    if (token instanceof Error) return new KeyGroup([], token);
    let group = byValues.get(token);
    if (!group) {
      byValues.set(token, (group = new KeyGroup(withTexts(join, valuesAt(index)))));
      distinct.push(group);
    }
    group.weight += weight;
    return group;
  });
  return { distinct, ofParents };
}
