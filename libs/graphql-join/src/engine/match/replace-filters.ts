import type { GraphQLType } from 'graphql';
import type { FilterInputs } from '../../language/filter/filter-inputs.js';
import type { Filter } from '../../language/filter/filter.js';
import type { Args } from '../values/arguments.js';
import { stacklessError } from '../values/error-codes.js';
import { all, andThen, type MaybePromise } from '../values/maybe-promise.js';
import { isArray, isObject } from '../values/objects.js';

/** What takes the place of a filter field with this value. It never throws or rejects. */
export type ConditionOf = (filter: Filter, value: unknown) => MaybePromise<Args | Error>;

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

  // A null is no filter.
  const entries = Object.entries(value)
    .map(([name, inner]) => ({ name, inner, filter: inputs.filterAt(type, name) }))
    .filter(({ filter, inner }) => !filter || (inner !== null && inner !== undefined));
  const parts = entries.map(({ name, inner, filter }) =>
    filter
      ? conditionOf(filter, inner)
      : replaceFilters(inputs, inner, fields[name]?.type, conditionOf),
  );
  return andThen(all(parts), (settled) => {
    const own = entries.flatMap(({ name, filter }, at) =>
      filter ? [] : [[name, settled[at]] as const],
    );
    let object: Args | Error = settled.find(isError) ?? Object.fromEntries(own);
    entries.forEach(({ filter }, at) => {
      const condition = settled[at];
      if (filter && isObject(condition) && !isError(object)) {
        object = withCondition(object, condition, filter);
      }
    });
    return object;
  });
}

/** Where both have a field, both must hold, so neither may overwrite the other. */
function withCondition(object: Args, condition: Args, filter: Filter): Args | Error {
  const { type, conjunction, fieldName } = filter;
  const [clash] = Object.keys(condition).filter((name) => has(object, name));
  if (!clash) return { ...object, ...condition };
  if (!conjunction) {
    return badUserInput(
      `"${fieldName}" filters by "${clash}", which is given too, and "${type.name}" has no "and" to hold both. Leave one out.`,
    );
  }
  const isMoved = ([name]: [string, unknown]): boolean =>
    name !== conjunction && has(condition, name);
  const entries = Object.entries(object);
  const moved = entries.filter(isMoved);
  const earlier = object[conjunction];
  const added = moved.length > 0 ? [Object.fromEntries(moved), condition] : [condition];
  return {
    ...Object.fromEntries(entries.filter((entry) => !isMoved(entry))),
    [conjunction]: [...(isArray(earlier) ? earlier : []), ...added],
  };
}

export function badUserInput(message: string): Error {
  return stacklessError(message, { extensions: { code: 'BAD_USER_INPUT' } });
}

function has(object: Args, name: string): boolean {
  return Object.hasOwn(object, name) && object[name] !== undefined;
}

function isError(value: unknown): value is Error {
  return value instanceof Error;
}
