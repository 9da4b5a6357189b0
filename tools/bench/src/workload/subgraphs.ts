import { buildSubgraphSchema } from '@apollo/subgraph';
import { parse, type GraphQLFieldResolver, type GraphQLSchema } from 'graphql';
import { SERVICE_SDL, type ServiceName } from './services.js';
import type { Store } from './store.js';

/** The keys that a parent may have. */
type Row = Readonly<Record<'id' | 'albumId' | 'artistId' | 'genreId', number>>;

type Resolvers = Record<string, Record<string, GraphQLFieldResolver<Row, unknown>>>;

const LINK =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])';

/** The same service as a Federation subgraph, in which each relation goes through an entity. */
export function subgraphSchema(name: ServiceName, store: Store): GraphQLSchema {
  const { typeDefs, resolvers } = entitiesOf(store)[name];
  return buildSubgraphSchema([{ typeDefs: parse(LINK + SERVICE_SDL[name] + typeDefs), resolvers }]);
}

function entitiesOf(store: Store): Record<ServiceName, { typeDefs: string; resolvers: Resolvers }> {
  return {
    tracks: {
      typeDefs: `
        extend type Track { album: Album genre: Genre }
        type Album @key(fields: "id") { id: Int! tracks: [Track!]! }
        type Genre @key(fields: "id", resolvable: false) { id: Int! }`,
      resolvers: {
        Query: { tracks: (_, { first }: { first: number }) => store.tracks(first) },
        Track: {
          album: ({ albumId }) => ({ id: albumId }),
          genre: ({ genreId }) => ({ id: genreId }),
        },
        Album: { tracks: ({ id }) => store.tracksByAlbumIds([id]) },
      },
    },
    albums: {
      typeDefs: `
        extend type Album @key(fields: "id") { artist: Artist }
        type Artist @key(fields: "id") { id: Int! albums: [Album!]! }`,
      resolvers: {
        Album: {
          __resolveReference: ({ id }) => store.albumsByIds([id])[0],
          artist: ({ artistId }) => ({ id: artistId }),
        },
        Artist: { albums: ({ id }) => store.albumsByArtistIds([id]) },
      },
    },
    artists: {
      typeDefs: ' extend type Artist @key(fields: "id")',
      resolvers: {
        Query: { artists: (_, { first }: { first: number }) => store.artists(first) },
        Artist: { __resolveReference: ({ id }) => store.artistsByIds([id])[0] },
      },
    },
    genres: {
      typeDefs: ' extend type Genre @key(fields: "id")',
      resolvers: {
        Genre: { __resolveReference: ({ id }) => store.genresByIds([id])[0] },
      },
    },
  };
}
