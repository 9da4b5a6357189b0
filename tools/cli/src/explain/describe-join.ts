import { describePaging, isList, settingOf, type Join, type Leg } from '@graphql-join/language';
import { Kind, getNamedType, isAbstractType } from 'graphql';

/** A phrase for each thing that a join does beyond matching the rows of one reply by their keys. */
export function describeJoin(join: Join): string[] {
  const { kind, formats, tuples, paging, maxBatchSize } = join;
  return [
    ...describeWay(join),
    kind === 'positional' && 'rows by position',
    formats.length > 0 && `formats ${formats.map(({ name }) => `$${name}`).join(', ')}`,
    tuples.length > 0 && 'keys as tuples',
    paging && `paged: ${describePages(join)}`,
    paging?.maxRows !== undefined && `at most ${paging.maxRows} rows a reply`,
    maxBatchSize !== undefined && `at most ${maxBatchSize} keys a call`,
  ].filter((phrase) => typeof phrase === 'string');
}

function describeWay({ kind, field, route, pick }: Join): (string | false)[] {
  const steps = stepsOf(route);
  const called = steps.findLastIndex(({ node }) => node.arguments?.length);
  // A keyed join's wrappers are only the way to its rows.
  const picked = [
    ...(kind === 'keyed' ? [] : steps.slice(Math.max(called, 0) + 1)),
    ...stepsOf(pick),
  ];
  const way = [...steps, ...stepsOf(pick)];
  const end = getNamedType(way.at(-1)?.field.type);
  const type = getNamedType(field.type);
  const isLookup = kind === 'unbatched';
  return [
    called > 0 && `through ${pathOf(steps.slice(0, called + 1))}`,
    picked.length > 0 && `picks ${pathOf(picked)}`,
    isLookup &&
      !isList(field.type) &&
      way.some((step) => isList(step.field.type)) &&
      'the first of a list',
    isLookup &&
      isAbstractType(end) &&
      end.name !== type.name &&
      `only if it is of type ${type.name}`,
  ];
}

function describePages(join: Join): string | undefined {
  if (!join.paging?.cursor) return describePaging(join)?.replaceAll('`', '');
  const { sizes, defaultSize } = join.paging;
  const given = sizes[0] && settingOf(stepsOf(join.route), sizes[0])?.value;
  const size = given?.kind === Kind.INT ? given.value : defaultSize;
  return `a call for each page${size ? ` of ${size}` : ''}`;
}

function stepsOf(legs: readonly Leg[]): Leg['steps'] {
  return legs.flatMap(({ steps }) => steps);
}

function pathOf(steps: Leg['steps']): string {
  return steps.map(({ field }) => field.name).join('.');
}
