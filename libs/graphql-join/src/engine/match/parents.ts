import { isAbstractType, type GraphQLNamedType } from 'graphql';
import { all, andThen, type MaybePromise } from '../values/maybe-promise.js';
import type { ReadContext, Schemas } from './context.js';
import { typeReader } from './field-readers.js';

// What is made for each row or key is a class instance, and a list of such comes from `listOf`.
// V8 moves literals that outlive a call to the old generation, where dead ones keep whole replies
// alive. That doubles the time of a large join.

/** An object that the response will show, with joins perhaps below it. */
export class Parent {
  constructor(
    readonly object: unknown,
    readonly typeName: string,
    /** How many times the response shows it at this place. */
    public weight: number,
  ) {}
}

/** The object type of the item at an index, or the error that the item is or gives. */
export type TypeAt = (index: number) => string | Error;

export function typesOf(
  graph: Schemas,
  readContext: ReadContext,
  type: GraphQLNamedType,
  items: readonly unknown[],
): MaybePromise<TypeAt> {
  if (!isAbstractType(type)) {
    return (index) => {
      const item = items[index];
      return item instanceof Error ? item : type.name;
    };
  }
  const typeOf = typeReader(graph, type.name);
  const types = items.map((item) => (item instanceof Error ? item : typeOf(item, readContext)));
  return andThen(
    all(types),
    (names): TypeAt =>
      (index) =>
        names[index] ?? type.name,
  );
}

/** The items that are no errors, each with its object type. */
export function asParents(
  graph: Schemas,
  readContext: ReadContext,
  type: GraphQLNamedType,
  items: readonly unknown[],
  weightOf: (index: number) => number,
): MaybePromise<Parent[]> {
  return andThen(typesOf(graph, readContext, type, items), (typeAt) => {
    const parents: Parent[] = [];
    items.forEach((object, index) => {
      const typeName = typeAt(index);
      if (typeof typeName === 'string') parents.push(new Parent(object, typeName, weightOf(index)));
    });
    return parents;
  });
}

export function listOf<Item>(...items: Item[]): Item[] {
  return items;
}

export function totalWeight(parents: readonly Parent[]): number {
  let total = 0;
  for (const { weight } of parents) total += weight;
  return total;
}
