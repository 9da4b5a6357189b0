import { memoize1 } from '@graphql-tools/utils';
import type { KeyPair, ParentValue, RowLayout, ValuePath } from '../../language/join.js';
import { flatten, listDepthOf } from '../values/nested-lists.js';
import { isArray } from '../values/objects.js';
import { tokenOf, tokenOfAll, type Token } from './tokens.js';

/** The parent's side of the keys of one or more row types. Only abstract rows have several. */
export interface KeyShape {
  readonly id: number;
  readonly parents: readonly ParentValue[];
}

export interface KeyShapes {
  readonly shapes: readonly KeyShape[];
  /** For each type of row, its shape, and its pairs in the order of the shape's `parents`. */
  readonly ofType: ReadonlyMap<string, { shape: KeyShape; pairs: readonly KeyPair[] }>;
}

export const keyShapesOf = memoize1((layout: RowLayout): KeyShapes => {
  const byNames = new Map<string, KeyShape>();
  const ofType = new Map<string, { shape: KeyShape; pairs: readonly KeyPair[] }>();
  for (const [typeName, unsorted] of layout.keysByType) {
    const pairs = unsorted.toSorted((a, b) => (a.parent.name < b.parent.name ? -1 : 1));
    const parents = pairs.map(({ parent }) => parent);
    const names = parents.map(({ name }) => name).join();
    const shape = byNames.get(names) ?? { id: byNames.size, parents };
    byNames.set(names, shape);
    ofType.set(typeName, { shape, pairs });
  }
  return { shapes: [...byNames.values()], ofType };
});

/** What one side matches by: a token, each distinct item of a list key by its token, or nothing. */
export type Tokens = Token | ReadonlyMap<Token, unknown> | null;

/**
 * `sides` are the paths that the key is read from, either the parent's or the row's. With one, the
 * key is its value. With several, the key is an array of their values.
 */
export function tokeniser(
  { shapes }: KeyShapes,
  { id }: KeyShape,
  sides: readonly ValuePath[],
  byText: boolean,
): (key: unknown) => Tokens {
  const combined = (values: readonly unknown[]): Token =>
    tokenOfAll([id, ...values.map((value) => tokenOf(value, byText))]);
  const [only, other] = sides;
  if (!only || other) return (key) => (isArray(key) && !key.includes(null) ? combined(key) : null);

  const single = (key: unknown): Token =>
    shapes.length === 1 ? tokenOf(key, byText) : combined([key]);
  const listDepth = listDepthOf(only.type);
  if (listDepth === 0) return (key) => (key === null ? null : single(key));
  return (list) => new Map(flatten(list, listDepth).map((key) => [single(key), key]));
}
