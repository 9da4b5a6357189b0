import { blocksOf } from './page.js';
import type { SchemaPart } from './recording-schema.js';

const page = 'docs/join-language.md';

export const { authors, books }: Record<string, any[]> = JSON.parse(
  blocksOf(page, 'json', 'The example API')[0],
);

/** The manual's example API, with the schema and the data that its first page shows. */
export const library: SchemaPart = {
  typeDefs: blocksOf(page, 'graphql', 'The example API')[0],
  resolvers: {
    Query: {
      authors: () => authors,
      books: (_, { authorIds, since }) =>
        books.filter(
          ({ authorId, year }) => (authorIds?.includes(authorId) ?? true) && year >= (since ?? 0),
        ),
      getAuthors: (_, { ids }) => authors.filter(({ id }) => ids.includes(id)),
      getBooks: (_, { ids }) => books.filter(({ id }) => ids.includes(id)),
      getAuthor: (_, args) => authors.find(({ id }) => id === args.id),
    },
  },
};
