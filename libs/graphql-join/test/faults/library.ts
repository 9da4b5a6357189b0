import { EventEmitter, on } from 'node:events';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { RenameTypes } from '@graphql-tools/wrap';
import { ApolloDriver, type ApolloDriverConfig } from '@nestjs/apollo';
import { GraphQLModule } from '@nestjs/graphql';
import { Test } from '@nestjs/testing';
import { printSchema } from 'graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import type { JoinOptions } from '../../src/schema/options.js';
import { afterTest } from './servers.js';

const BOOKS = [
  { title: 'Emma', authorId: 1 },
  { title: 'Ulysses', authorId: 2 },
];

/** Puts an upstream behind graphql-tools, and changes none of its names. */
export const TRANSFORMED = {
  get transforms() {
    return [new RenameTypes((name) => name)];
  },
};

const JOINS = {
  typeDefs: 'extend type Book { author: Author, authors: [Author!], authorById: Author }',
  resolvers: {
    Book: {
      author: 'authors(ids: $authorId) { authorId: id }',
      authors: 'authors(ids: $authorId) { authorId: id }',
      authorById: 'author(id: $authorId) @unbatched',
    },
  },
  onWarning: () => undefined,
};

/** The schemas of a book service and an author service, and the state behind them. */
export function createLibrary() {
  const names = new Map([
    [1, 'Austen'],
    [2, 'Joyce'],
  ]);
  const press = new EventEmitter();
  const books = makeExecutableSchema({
    typeDefs: `
      type Book { title: String!, authorId: Int! }
      type Query { books: [Book!]! }
      type Mutation { addBook: Book }
      type Subscription { bookAdded: Book }`,
    resolvers: {
      Query: { books: () => BOOKS },
      Mutation: { addBook: () => BOOKS[0] },
      Subscription: {
        bookAdded: { subscribe: () => on(press, 'book'), resolve: ([book]) => book },
      },
    },
  });
  const findAuthor = (id: number, { headers }: any) => ({
    id,
    name: names.get(id),
    seenBy: headers?.authorization,
  });
  const authors = makeExecutableSchema({
    typeDefs: `
      type Author { id: Int!, name: String, seenBy: String }
      type Query { authors(ids: [Int!]!): [Author]!, author(id: Int!): Author }`,
    resolvers: {
      Query: {
        authors: (_, { ids }, context) => ids.map((id: number) => findAuthor(id, context)),
        author: (_, { id }, context) => findAuthor(id, context),
      },
    },
  });
  return { books, authors, authorsSdl: printSchema(authors), names, press };
}

/** Boots a Nest gateway with Apollo's defaults, stack traces included. */
export async function startGateway(options: JoinOptions) {
  const logged: string[] = [];
  const record = (message: unknown): void => void logged.push(String(message));
  const module = await Test.createTestingModule({
    imports: [
      GraphQLModule.forRoot<ApolloDriverConfig>({
        driver: ApolloDriver,
        includeStacktraceInErrorResponses: true,
        subscriptions: { 'graphql-ws': true },
      }),
      GraphQLJoinModule.forRoot({ ...JOINS, ...options }),
    ],
  })
    .setLogger({ log: () => undefined, warn: record, error: record })
    .compile();
  const app = module.createNestApplication();
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= app.close());
  await app.listen(0, '127.0.0.1');
  afterTest(close);

  const url = `${await app.getUrl()}/graphql`;
  const post = (query: string, signal?: AbortSignal): Promise<Response> =>
    fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', connection: 'close' },
      body: JSON.stringify({ query }),
      signal,
    });
  const query = async (text: string): Promise<any> => JSON.parse(await (await post(text)).text());
  return { url, logged, post, query, close };
}
