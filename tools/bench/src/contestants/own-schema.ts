import { ApolloDriver } from '@nestjs/apollo';
import { Args, GraphQLModule, GraphQLSchemaHost, Query, Resolver } from '@nestjs/graphql';
import type { GraphQLSchema } from 'graphql';
import { GraphQLJoinModule, type GraphQLJoinModuleOptions } from 'nestjs-graphql-join';
import type { Artist, Track } from '../workload/data.js';
import { WHOLE_SDL } from '../workload/schemas.js';
import type { Store } from '../workload/store.js';
import { createNestApp } from './nest-app.js';
import { prejoin } from './prejoined.js';

const TYPES = ['Track', 'Album', 'Artist', 'Genre'];

/** Every type that the queries visit has a join, and no query selects one. */
const UNUSED_JOINS: GraphQLJoinModuleOptions = {
  upstreams: {
    charts: {
      sdl: 'type Rank { id: Int! place: Int! } type Query { ranks(ids: [Int!]!): [Rank!]! }',
      executor: () => Promise.reject(new Error('A query with no join called an upstream.')),
    },
  },
  typeDefs: TYPES.map((type) => `extend type ${type} { rank: Rank }`),
  resolvers: Object.fromEntries(TYPES.map((type) => [type, { rank: 'ranks(ids: $id) { id }' }])),
};

/** The schema that a Nest app serves when it answers the queries with its own resolvers. */
export async function ownSchema(store: Store, withModule: boolean): Promise<GraphQLSchema> {
  prejoin(store);

  @Resolver()
  class CatalogueResolver {
    @Query('tracks')
    tracks(@Args('first') first: number): Track[] {
      return store.tracks(first);
    }

    @Query('artists')
    artists(@Args('first') first: number): Artist[] {
      return store.artists(first);
    }
  }

  const app = await createNestApp({
    imports: [
      GraphQLModule.forRoot({ driver: ApolloDriver, typeDefs: WHOLE_SDL }),
      ...(withModule ? [GraphQLJoinModule.forRoot(UNUSED_JOINS)] : []),
    ],
    providers: [CatalogueResolver],
  });
  await app.init();
  const { schema } = app.get(GraphQLSchemaHost);
  if (withModule && !schema.getType('Rank')) throw new Error('The module changed nothing.');
  return schema;
}
