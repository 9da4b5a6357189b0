import type { KeyPair, ParentValue, RowLayout } from '../../language/join.js';
import { flatten, listDepthOf } from '../values.js';
import { tokenOf, tokenOfAll, type Token } from './keys.js';

/** The parent's side of the keys of one or more row types. Only abstract rows have several. */
export interface KeyGroup {
  readonly id: number;
  readonly parents: readonly ParentValue[];
}

export interface KeyGroups {
  readonly groups: readonly KeyGroup[];
  /** For each type of row, its group, and its pairs in the order of the group's `parents`. */
  readonly ofType: ReadonlyMap<string, { group: KeyGroup; pairs: readonly KeyPair[] }>;
}

const groupsByLayout = new WeakMap<RowLayout, KeyGroups>();

export function keyGroupsOf(layout: RowLayout): KeyGroups {
  const known = groupsByLayout.get(layout);
  if (known) return known;

  const byNames = new Map<string, KeyGroup>();
  const ofType = new Map<string, { group: KeyGroup; pairs: readonly KeyPair[] }>();
  for (const [typeName, unsorted] of layout.keysByType) {
    const pairs = unsorted.toSorted((a, b) => (a.parent.name < b.parent.name ? -1 : 1));
    const parents = pairs.map(({ parent }) => parent);
    const names = parents.map(({ name }) => name).join();
    const group = byNames.get(names) ?? { id: byNames.size, parents };
    byNames.set(names, group);
    ofType.set(typeName, { group, pairs });
  }
  const groups = { groups: [...byNames.values()], ofType };
  groupsByLayout.set(layout, groups);
  return groups;
}

/** The distinct tokens that one side's values match by, each with the key that it is for. */
export type Tokeniser = (values: readonly unknown[]) => readonly (readonly [Token, unknown])[];

/** `sides` are the paths that the values were read from, either the parent's or the row's. */
export function tokeniser(
  { groups }: KeyGroups,
  { id }: KeyGroup,
  sides: readonly Pick<ParentValue, 'type'>[],
  byText: boolean,
): Tokeniser {
  const [first] = sides;
  const listDepth = first && sides.length === 1 ? listDepthOf(first.type) : 0;
  const single = (key: unknown): Token =>
    groups.length === 1 ? tokenOf(key, byText) : tokenOfAll([id, tokenOf(key, byText)]);

  if (listDepth > 0) {
    return ([list]) => [...new Map(flatten(list, listDepth).map((key) => [single(key), key]))];
  }
  if (sides.length === 1) return ([key]) => (key === null ? [] : [[single(key), key]]);
  return (keys) =>
    keys.includes(null)
      ? []
      : [[tokenOfAll([id, ...keys.map((key) => tokenOf(key, byText))]), keys]];
}
