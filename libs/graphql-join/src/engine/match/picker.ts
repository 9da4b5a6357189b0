import { memoize1 } from '@graphql-tools/utils';
import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isCompositeType,
  isListType,
  isNonNullType,
  isTypeSubTypeOf,
} from 'graphql';
import { Failure } from '../values/failure.js';
import { andThen, type MaybePromise } from '../values/maybe-promise.js';
import { notAList } from '../values/nested-lists.js';
import { isArray } from '../values/objects.js';
import type { JoinPlan, MatchContext } from './context.js';
import { legReadersOf, readLegs, type LegContext } from './leg-reader.js';
import { listOrFailure } from './lost-rows.js';
import { Parent, typesOf } from './parents.js';
import { windowOf, type Window } from './window.js';

/** A value that is no object of the join field's type. */
const OTHER_TYPE = Symbol('another type');

type Item = Parent | Error | null | typeof OTHER_TYPE;

/** The values that one row gives. In place of a list, it may have null or an error. */
export type Picked = readonly Item[] | Error | null;

const shapeOf = memoize1((plan: JoinPlan) => {
  const { graph, join } = plan;
  const { schema } = graph;
  const fields = [...join.route, ...join.pick].flatMap(({ steps }) =>
    steps.map(({ field }) => field),
  );
  const [type, wanted] = [fields.at(-1) ?? join.rootField, join.field].map((field) => {
    const named = getNamedType(field.type);
    return schema.getType(named.name) ?? named;
  });
  if (!type || !wanted) throw new Error(`"${join.coordinate}" has no type.`);
  const listType = getNullableType(join.field.type);
  const dropsNulls = isListType(listType) && isNonNullType(listType.ofType);
  const { pick } = legReadersOf(plan);
  const listDepth = pick.reduce((depth, leg) => depth + leg.listDepth, 0);
  const narrows = isCompositeType(wanted) && !isTypeSubTypeOf(schema, type, wanted);
  const isNeverNull = join.pick.every(({ steps }) =>
    steps.every(({ field }) => isNonNullType(field.type)),
  );
  return {
    type,
    pick,
    listDepth,
    dropsNulls,
    isObject: isCompositeType(wanted),
    isOnePerRow: listDepth === 0 && !narrows && (!dropsNulls || isNeverNull),
    fits(typeName: string): boolean {
      const own = narrows ? schema.getType(typeName) : undefined;
      return (
        !own || own === wanted || (isAbstractType(wanted) && isTypeSubTypeOf(schema, own, wanted))
      );
    },
  };
});

/**
 * Makes a join field's value of rows that are not that value as they are: it follows `@pick`,
 * flattens lists, leaves out objects of other types, and takes the first item or a slice.
 */
export class Picker {
  /** The objects that some parent got, weighted by how often the response shows them. */
  readonly shown: Parent[] = [];
  private readonly shape: ReturnType<typeof shapeOf>;
  private readonly window: Window;
  private readonly isList: boolean;

  constructor(private readonly run: MatchContext) {
    this.shape = shapeOf(run.joinPlan);
    this.window = windowOf(run);
    this.isList = run.joinPlan.listDepth > 0;
  }

  /** How many rows are sure to fill a parent's value. */
  get rowsNeeded(): number {
    return this.shape.isOnePerRow ? this.window.end : Infinity;
  }

  /** `rows` is one row, or lists of them `listDepth` deep. */
  read(rows: unknown, listDepth: number, context: LegContext): MaybePromise<Picked> {
    const { pick, type } = this.shape;
    const depth = listDepth + this.shape.listDepth;
    return andThen(readLegs(pick, rows, listDepth, context), (value) => {
      if (depth > 0 && (value ?? null) === null) return null;
      if (depth === 1 && value instanceof Error) return value;
      const values: unknown[] = [];
      const error = gather(value, depth, values);
      if (error) return wholly(error);
      const present = values.filter((each) => each !== null);
      return andThen(typesOf(this.run.joinPlan.graph, context, type, present), (typeAt) => {
        let index = 0;
        return values.map((each) => (each === null ? null : this.itemOf(each, typeAt(index++))));
      });
    });
  }

  /** What stays in memory with a part. */
  valuesIn(part: Picked): unknown[] {
    if (part === null || part instanceof Error) return [];
    return part.map((item) => (item instanceof Parent ? item.object : null));
  }

  /** Whether a parent would show nothing that came after these values. */
  isFilledBy(parts: readonly Picked[]): boolean {
    const { end } = this.window;
    if (end === Infinity) return false;
    const items = this.itemsOf(parts);
    return items instanceof Error || items.length >= end;
  }

  /** The value of a parent that has these rows, in this order. */
  valueOf(parts: readonly Picked[], weight: number): unknown {
    const items = this.itemsOf(parts);
    if (items instanceof Error) return items;
    if (!this.isList) return this.show(items[0] ?? null, weight);
    const { join } = this.run;
    const isNullList = !join.rows && parts.length === 1 && parts[0] === null;
    if (isNullList && !isNonNullType(join.field.type)) return null;
    const { start, end } = this.window;
    const values = items.slice(start, end).map((item) => this.show(item, weight));
    return this.shape.dropsNulls ? listOrFailure(values) : values;
  }

  private itemOf(value: unknown, typeName: string | Error): Item {
    if (typeName instanceof Error) return typeName;
    return this.shape.fits(typeName) ? new Parent(value, typeName, 0) : OTHER_TYPE;
  }

  private itemsOf(parts: readonly Picked[]): (Parent | Error | null)[] | Error {
    const { dropsNulls } = this.shape;
    const { start, end } = this.window;
    const items: (Parent | Error | null)[] = [];
    for (const part of parts) {
      if (items.length >= end) break;
      if (part instanceof Error) {
        if (!(part instanceof Failure) || items.length + start > 0) return wholly(part);
        return this.isList ? part : part.at(0);
      }
      for (const item of part ?? []) {
        if (item === OTHER_TYPE && (dropsNulls || !this.isList)) continue;
        if (item === null && dropsNulls) continue;
        if (items.push(item === OTHER_TYPE ? null : item) >= end) break;
      }
    }
    return items;
  }

  private show(item: Parent | Error | null, weight: number): unknown {
    const { budget } = this.run;
    if (!(item instanceof Parent && this.shape.isObject)) {
      budget.countFields(weight);
      return item instanceof Parent ? item.object : item;
    }
    budget.countRows(weight);
    if (item.weight === 0) this.shown.push(item);
    item.weight += weight;
    return item.object;
  }
}

/** Adds the items, nulls too. An error in place of a list is returned, as items are then missing. */
function gather(value: unknown, listDepth: number, items: unknown[]): Error | undefined {
  if (listDepth === 0) return void items.push(value ?? null);
  if (value === null || value === undefined) return undefined;
  if (!isArray(value)) return value instanceof Error ? value : notAList();
  for (const item of value) {
    const error = gather(item, listDepth - 1, items);
    if (error) return error;
  }
  return undefined;
}

/** For a failure whose place in the client's list is not known. */
export function wholly(error: Error): Error {
  return error instanceof Failure ? new Failure(error.error) : error;
}
