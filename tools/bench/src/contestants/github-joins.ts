import { Kind, parse } from 'graphql';
import type { JoinDefinitions } from 'nestjs-graphql-join/core';

export const JOIN_COUNT = 200;
export const JOIN_FIELD = 'joinedNode';

/** One join on each of 200 of GitHub's node types. One in four is unbatched. */
export function githubJoins(sdl: string): JoinDefinitions {
  const types = parse(sdl)
    .definitions.filter((node) => node.kind === Kind.OBJECT_TYPE_DEFINITION)
    .filter(({ interfaces }) => interfaces?.some(({ name }) => name.value === 'Node'))
    .map(({ name }) => name.value)
    .filter((name) => name !== 'Query')
    .slice(0, JOIN_COUNT);
  const joinAt = (index: number): string =>
    index % 4 === 0 ? 'node(id: $id) @unbatched' : 'nodes(ids: $id) { id }';
  return {
    typeDefs: types.map((type) => `extend type ${type} { ${JOIN_FIELD}: Node }`).join('\n'),
    resolvers: Object.fromEntries(
      types.map((type, index) => [type, { [JOIN_FIELD]: joinAt(index) }]),
    ),
  };
}
