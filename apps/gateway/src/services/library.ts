import { makeExecutableSchema } from '@graphql-tools/schema';
import { AUTHORS, BOOKS } from './library.data.js';

interface Filter {
  ids?: string[] | null;
  authorIds?: string[] | null;
  since?: number | null;
  where?: { countryCodes?: string[] | null } | null;
}

/** Books and authors, which refer to each other by id only. It knows nothing of the atlas. */
export const librarySchema = makeExecutableSchema({
  typeDefs: /* GraphQL */ `
    type Query {
      book(id: ID!): Book
      books(ids: [ID!], authorIds: [ID!], since: Int): [Book!]!
      author(id: ID!): Author
      authors(ids: [ID!], where: AuthorFilter): [Author!]!
    }

    input AuthorFilter {
      countryCodes: [ID!]
    }

    type Book {
      id: ID!
      title: String!
      "When it was first published, or its first part was."
      year: Int!
      "The language that it was written in, as ISO 639-1."
      languageCode: ID!
      authorIds: [ID!]!
      sequelToId: ID
      "Where the library keeps its copy."
      shelf: String
    }

    type Author {
      id: ID!
      name: String!
      born: Int!
      "The country that the birthplace lies in today, as ISO 3166-1 alpha-2."
      countryCode: ID!
    }
  `,
  resolvers: {
    Query: {
      book: (_: unknown, { id }: { id: string }) => BOOKS.find((book) => book.id === id),
      books: (_: unknown, { ids, authorIds, since }: Filter) =>
        BOOKS.filter(
          (book) =>
            (!ids || ids.includes(book.id)) &&
            (!authorIds || book.authorIds.some((id) => authorIds.includes(id))) &&
            book.year >= (since ?? 0),
        ),
      author: (_: unknown, { id }: { id: string }) => AUTHORS.find((author) => author.id === id),
      authors: (_: unknown, { ids, where }: Filter) =>
        AUTHORS.filter(
          ({ id, countryCode }) =>
            (!ids || ids.includes(id)) &&
            (!where?.countryCodes || where.countryCodes.includes(countryCode)),
        ),
    },
    Book: {
      shelf: ({ languageCode, year }: { languageCode: string; year: number }) =>
        `${languageCode.toUpperCase()}-${year}`,
    },
  },
});
