import { makeExecutableSchema } from '@graphql-tools/schema';
import { RenameTypes } from '@graphql-tools/wrap';
import type { GraphQLSchema } from 'graphql';
import { createHandler } from 'graphql-http/lib/use/http';
import { once } from 'node:events';
import { type IncomingHttpHeaders, type Server, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterTest } from './cleanup.js';

interface Call {
  field: string;
  args: Record<string, any>;
  headers: IncomingHttpHeaders;
}

export interface Library {
  url: string;
  schema: GraphQLSchema;
  server: Server;
  /** Every call of a root field so far. */
  calls: Call[];
  books: { id: string; title: string; year: number; authorId: string }[];
  authors: { id: string; name: string; isAnonymous?: boolean }[];
  /** Awaited before each root field answers. */
  beforeAnswer?: () => unknown;
}

export const BOOK_AUTHOR = {
  typeDefs: 'extend type Book { author: Author }',
  resolvers: { Book: { author: 'getAuthors(ids: $authorId) { authorId: id }' } },
};

const typeDefs = /* GraphQL */ `
  type Book {
    id: String!
    title: String!
    year: Int!
    authorId: String!
    "The Authorization header that the library was called with."
    reader: String
    shelf: String
  }
  type Author {
    id: String!
    name: String
  }
  type Query {
    books: [Book!]
    getBooks(ids: [String!]!, after: Int = 0, shelf: String): [Book!]!
    getAuthors(ids: [String!]!): [Author!]!
  }
  type Mutation {
    rename(id: String!, title: String!): Book
  }
`;

/** A small service that knows nothing of joins, as a schema and as a server on loopback. */
export async function startLibrary(): Promise<Library> {
  const calls: Call[] = [];
  const books = [
    { id: 'b1', title: 'Emma', year: 1815, authorId: 'a1' },
    { id: 'b2', title: 'Dracula', year: 1897, authorId: 'a2' },
    { id: 'b3', title: 'Persuasion', year: 1817, authorId: 'a1' },
  ];
  const authors = [
    { id: 'a1', name: 'Austen' },
    { id: 'a2', name: 'Stoker' },
  ];
  const root =
    (answer: (args: any, headers: IncomingHttpHeaders) => unknown) =>
    async (_: unknown, args: any, { headers = {} }: any, { fieldName }: any) => {
      calls.push({ field: fieldName, args, headers });
      await library.beforeAnswer?.();
      return answer(args, headers);
    };
  const schema = makeExecutableSchema({
    typeDefs,
    resolvers: {
      Query: {
        books: root(() => books),
        getBooks: root(({ ids, after, shelf }, { authorization }) =>
          books
            .filter(({ id, year }) => ids.includes(id) && year > after)
            .map((book) => ({ ...book, shelf, reader: authorization })),
        ),
        getAuthors: root(({ ids }) => authors.filter(({ id }) => ids.includes(id))),
      },
      Author: {
        name: ({ name, isAnonymous }) => (isAnonymous ? new Error('Name withheld') : name),
      },
      Mutation: {
        rename: root(({ id, title }) =>
          Object.assign(books.find((book) => book.id === id) ?? {}, { title }),
        ),
      },
    },
  });

  const server = createServer(
    createHandler({ schema, context: ({ raw }) => ({ headers: raw.headers }) }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;
  const library: Library = { url, schema, server, calls, books, authors };
  return library;
}

/** The options for each way of reaching the library. */
export const UPSTREAM_KINDS = [
  { kind: 'a remote', upstream: ({ url }: Library) => ({ url }) },
  { kind: 'an in-process', upstream: ({ schema }: Library) => ({ schema }) },
  {
    kind: 'a delegated',
    upstream: ({ url }: Library) => ({ url, transforms: [new RenameTypes((name) => name)] }),
  },
];
