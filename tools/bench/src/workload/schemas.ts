import { makeExecutableSchema } from '@graphql-tools/schema';
import type { IResolvers } from '@graphql-tools/utils';
import type { GraphQLSchema } from 'graphql';
import { relationTypeDefs } from './relations.js';
import { SERVICE_SDL, type ServiceName } from './services.js';
import type { Store } from './store.js';

/** The schema that every contestant serves. */
export const WHOLE_SDL = [...Object.values(SERVICE_SDL), relationTypeDefs()];

export function serviceSchema(name: ServiceName, store: Store): GraphQLSchema {
  return makeExecutableSchema({
    typeDefs: SERVICE_SDL[name],
    resolvers: rootResolvers(store),
    resolverValidationOptions: { requireResolversToMatchSchema: 'ignore' },
  });
}

export function rootResolvers(store: Store): IResolvers {
  const page =
    (read: (first: number) => unknown) =>
    (_: unknown, { first }: { first: number }) =>
      read(first);
  const lookUp =
    (read: (ids: number[]) => unknown) =>
    (_: unknown, { ids }: { ids: number[] }) =>
      read(ids);
  return {
    Query: {
      tracks: page(store.tracks),
      artists: page(store.artists),
      albumsByIds: lookUp(store.albumsByIds),
      artistsByIds: lookUp(store.artistsByIds),
      genresByIds: lookUp(store.genresByIds),
      albumsByArtistIds: lookUp(store.albumsByArtistIds),
      tracksByAlbumIds: lookUp(store.tracksByAlbumIds),
    },
  };
}
