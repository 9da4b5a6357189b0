import type { Value } from './value.js';

const ENTRIES = [
  'GraphQLJoinModule.forRoot',
  'GraphQLJoinModule.forRootAsync',
  'GraphQLJoinModule.forFeature',
  'createJoinedSchema',
  'GraphQLJoinTransform',
  'Join',
  'Computed',
] as const;

/** A way to hand joins to the library. */
export type Entry = (typeof ENTRIES)[number];

const DISTINCTIVE_NAMES = ['GraphQLJoinModule', 'createJoinedSchema', 'GraphQLJoinTransform'];

/**
 * The distinctive names count whatever they are imported from, as with a copy of the library under
 * an alias. The decorators must come from this package.
 */
export function isLibraryExport(name: string, specifier: string | undefined): boolean {
  if (DISTINCTIVE_NAMES.includes(name)) return true;
  return isDecoratorName(name) && specifier?.includes('graphql-join') === true;
}

export function isDecoratorName(name: string | undefined): name is 'Join' | 'Computed' {
  return name === 'Join' || name === 'Computed';
}

export function entryOf(callee: Value): Entry | undefined {
  if (callee.kind !== 'external') return undefined;
  const { module, path } = callee;
  if (path.join('.') === 'default' && module?.endsWith('graphql-join/core')) {
    return 'GraphQLJoinTransform';
  }
  const names = path[0] === 'default' ? path.slice(1) : path;
  if (!isLibraryExport(names[0] ?? '', module)) return undefined;
  return ENTRIES.find((entry) => entry === names.join('.'));
}
