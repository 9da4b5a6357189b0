export type ServiceName = 'tracks' | 'albums' | 'artists' | 'genres';

/** Four services that know only each other's ids. */
export const SERVICE_SDL: Readonly<Record<ServiceName, string>> = {
  tracks: `
    type Track {
      id: Int!
      name: String!
      albumId: Int!
      genreId: Int!
      composer: String
      milliseconds: Int!
      unitPrice: Float!
    }
    type Query { tracks(first: Int!): [Track!]! tracksByAlbumIds(ids: [Int!]!): [Track!]! }`,
  albums: `
    type Album { id: Int! title: String! artistId: Int! }
    type Query { albumsByIds(ids: [Int!]!): [Album!]! albumsByArtistIds(ids: [Int!]!): [Album!]! }`,
  artists: `
    type Artist { id: Int! name: String! }
    type Query { artists(first: Int!): [Artist!]! artistsByIds(ids: [Int!]!): [Artist!]! }`,
  genres: `
    type Genre { id: Int! name: String! }
    type Query { genresByIds(ids: [Int!]!): [Genre!]! }`,
};

export function perService<Value>(
  create: (name: ServiceName) => Value,
): Record<ServiceName, Value> {
  return {
    tracks: create('tracks'),
    albums: create('albums'),
    artists: create('artists'),
    genres: create('genres'),
  };
}
