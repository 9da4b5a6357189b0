import { jest } from '@jest/globals';
import { testExamples } from './support/examples.js';
import { books, library } from './support/library.js';

// A truncated join logs its remedy.
jest.spyOn(console, 'error').mockImplementation(() => {});

const booksBy = (authorIds) => books.filter(({ authorId }) => authorIds.includes(authorId));

const pagedFields = {
  typeDefs: `
    type PageInfo { hasNextPage: Boolean!, endCursor: String }
    type BookConnection { nodes: [Book!]!, pageInfo: PageInfo! }
    extend type Query {
      bookConnection(authorIds: [ID!]!, first: Int = 2, after: String): BookConnection!
      bookPage(authorIds: [ID!]!, limit: Int = 2, offset: Int): [Book!]!
      cappedBooks(authorIds: [ID!]!): [Book!]!
    }`,
  resolvers: {
    Query: {
      bookConnection(_, { authorIds, first, after = '' }) {
        const rest = booksBy(authorIds).filter(({ id }) => id > after);
        const nodes = rest.slice(0, first);
        return {
          nodes,
          pageInfo: { hasNextPage: rest.length > first, endCursor: nodes.at(-1)?.id },
        };
      },
      bookPage: (_, { authorIds, limit, offset = 0 }) =>
        booksBy(authorIds).slice(offset, offset + limit),
      cappedBooks: (_, { authorIds }) => booksBy(authorIds).slice(0, 2),
    },
  },
};

testExamples('docs/paging.md', { upstreams: { library: [library, pagedFields] } });
