import type { Execution } from './execution.js';
import { typeReader } from './read-fields.js';
import { all, andThen, type MaybePromise } from './values.js';

/** An object that the response will show, with joins perhaps below it. */
export interface Parent {
  readonly object: unknown;
  readonly typeName: string;
  /** How many times the response shows it at this place. */
  weight: number;
}

export interface TypedObjects {
  readonly parents: Parent[];
  /** The first error among the items, or in finding the type of one. */
  readonly error?: Error;
}

/** Gives each of the items that is no error its object type. */
export function asParents(
  execution: Execution,
  typeName: string,
  items: readonly unknown[],
  weightOf: (index: number) => number,
): MaybePromise<TypedObjects> {
  const typeOf = typeReader(execution, typeName);
  const types = items.map((item) => (item instanceof Error ? item : typeOf(item)));
  return andThen(all(types), (names) => {
    const parents: Parent[] = [];
    let error: Error | undefined;
    names.forEach((name, index) => {
      if (name instanceof Error) error ??= name;
      else parents.push({ object: items[index], typeName: name, weight: weightOf(index) });
    });
    return { parents, error };
  });
}

export function totalWeight(parents: readonly Parent[]): number {
  return parents.reduce((total, { weight }) => total + weight, 0);
}
