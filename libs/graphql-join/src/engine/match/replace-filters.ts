import type { GraphQLType } from 'graphql';
import type { FilterInputs } from '../../language/filter/filter-inputs.js';
import type { Filter } from '../../language/filter/filter.js';
import type { Args } from '../values/arguments.js';
import { stacklessError } from '../values/error-codes.js';
import { all, andThen, type MaybePromise } from '../values/maybe-promise.js';
import { isArray, isObject } from '../values/objects.js';
import type { Condition } from './found-keys.js';

/** What takes the place of a filter field with this value. It never throws or rejects. */
export type ConditionOf = (filter: Filter, value: unknown) => MaybePromise<Condition | Error>;

/** A copy of an input value with a condition in place of each filter field, or the first error. */
export function replaceFilters(
  inputs: FilterInputs<Filter>,
  value: unknown,
  type: GraphQLType | undefined,
  conditionOf: ConditionOf,
): MaybePromise<unknown> {
  const fields = inputs.fieldsOf(type);
  if (!fields || !isObject(value)) return value;
  if (isArray(value)) {
    const items = value.map((item) => replaceFilters(inputs, item, type, conditionOf));
    return andThen(all(items), (settled) => settled.find(isError) ?? settled);
  }

  const given = Object.keys(value).filter((name) => value[name] !== undefined);
  const names = given.filter((name) => !inputs.filterAt(type, name));
  // A null is no filter.
  const filters = given.flatMap(
    (name) => (value[name] !== null && inputs.filterAt(type, name)) || [],
  );
  const clash = clashAmong(names, filters);
  if (clash) return clash;

  const own = all(
    names.map((name) => replaceFilters(inputs, value[name], fields[name]?.type, conditionOf)),
  );
  const found = all(filters.map((filter) => conditionOf(filter, value[filter.fieldName])));
  return andThen(own, (values) =>
    andThen(found, (results) => {
      const error = [...values, ...results].find(isError);
      const conditions = results.flatMap((each) => (isError(each) ? [] : each));
      const object = Object.fromEntries(names.map((name, at) => [name, values[at]]));
      // A `none` comes last, so that nothing overwrites it.
      conditions.sort((a, b) => Number(a.isNone) - Number(b.isNone));
      return error ?? conditions.reduce(withCondition, object);
    }),
  );
}

/** It is told before any search, so that it does not depend on what the search finds. */
function clashAmong(names: readonly string[], filters: readonly Filter[]): Error | undefined {
  const taken = new Set(names);
  for (const { conjunction, by, fieldName, type } of filters) {
    for (const { name } of conjunction ? [] : by.fields) {
      if (taken.has(name.value)) {
        return badUserInput(
          `"${fieldName}" filters by "${name.value}", which has a condition already, and "${type.name}" has no "and" to hold both. Leave one out.`,
        );
      }
      taken.add(name.value);
    }
  }
  return undefined;
}

/** Where both have a field, both must hold. With no `and` only a `none` gets here, and it says all. */
function withCondition(object: Args, { fields, filter: { conjunction } }: Condition): Args {
  const entries = Object.entries(object);
  const isShared = ([name]: [string, unknown]): boolean => Object.hasOwn(fields, name);
  if (!conjunction || !entries.some(isShared)) return { ...object, ...fields };

  const moved = entries.filter((entry) => isShared(entry) && entry[0] !== conjunction);
  const earlier = object[conjunction];
  const added = moved.length > 0 ? [Object.fromEntries(moved), fields] : [fields];
  return {
    ...Object.fromEntries(entries.filter((entry) => !isShared(entry))),
    [conjunction]: [...(isArray(earlier) ? earlier : []), ...added],
  };
}

export function badUserInput(message: string): Error {
  return stacklessError(message, { extensions: { code: 'BAD_USER_INPUT' } });
}

function isError(value: unknown): value is Error {
  return value instanceof Error;
}
