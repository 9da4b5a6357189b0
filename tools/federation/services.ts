import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { ApolloFederationDriver, type ApolloFederationDriverConfig } from '@nestjs/apollo';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  Directive,
  Field,
  GraphQLModule,
  ObjectType,
  ResolveReference,
  Resolver,
} from '@nestjs/graphql';
import { parse } from 'graphql';
import { GraphQLJoinModule, Join } from 'nestjs-graphql-join';

export interface Service {
  readonly url: string;
  stop(): Promise<void>;
}

const LINK =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])';

async function listen(server: ApolloServer): Promise<Service> {
  const { url } = await startStandaloneServer(server, { listen: { host: '127.0.0.1', port: 0 } });
  return { url, stop: () => server.stop() };
}

/** A plain GraphQL server, which knows nothing of Federation. It notes its look-ups in `calls`. */
export function startLibrary(calls: string[]): Promise<Service> {
  const books = [
    { id: 'b1', title: 'Emma', authorId: 'a1' },
    { id: 'b2', title: 'Dracula', authorId: 'a2' },
    { id: 'b3', title: 'Persuasion', authorId: 'a1' },
  ];
  const authors = [
    { id: 'a1', name: 'Austen' },
    { id: 'a2', name: 'Stoker' },
  ];
  const lookUp =
    (field: string, rows: { id: string }[]) =>
    (_: unknown, { ids }: { ids: string[] }) => {
      calls.push(`${field}(${ids.join()})`);
      return rows.filter(({ id }) => ids.includes(id));
    };
  const typeDefs = `
    type Book { id: String! title: String! authorId: String! }
    type Author { id: String! name: String! }
    type Query { getBooks(ids: [String!]!): [Book!]! getAuthors(ids: [String!]!): [Author!]! }
    type Mutation { reserve(id: String!): Book }`;
  const resolvers = {
    Query: { getBooks: lookUp('getBooks', books), getAuthors: lookUp('getAuthors', authors) },
    Mutation: {
      reserve: (_: unknown, args: { id: string }) => books.find(({ id }) => id === args.id),
    },
  };
  return listen(new ApolloServer({ typeDefs, resolvers }));
}

/** A subgraph that knows only the ids of loans. */
export function startMembers(): Promise<Service> {
  const typeDefs = parse(`${LINK}
    type Loan @key(fields: "id", resolvable: false) { id: String! }
    type Member { name: String! loans: [Loan!]! }
    type Query { members: [Member!]! }`);
  const members = [
    { name: 'Ada', loans: [{ id: '1' }, { id: '2' }] },
    { name: 'Bob', loans: [{ id: '3' }] },
  ];
  const resolvers = { Query: { members: () => members } };
  return listen(new ApolloServer({ schema: buildSubgraphSchema({ typeDefs, resolvers }) }));
}

@ObjectType()
@Directive('@key(fields: "id")')
class Loan {
  @Field(() => String) id!: string;
  @Field(() => String) bookId!: string;
  @Join('Book', 'getBooks(ids: $bookId) { bookId: id }') book?: unknown;
}

@Resolver(() => Loan)
class LoansResolver {
  @ResolveReference()
  async find({ id }: Loan): Promise<Loan> {
    return { id, bookId: `b${id}` };
  }
}

const STYLES = {
  'code-first': {
    graphql: { autoSchemaFile: { federation: 2 }, buildSchemaOptions: { orphanedTypes: [Loan] } },
    joins: {},
  },
  'schema-first': {
    graphql: { typeDefs: `${LINK} type Loan @key(fields: "id") { id: String! bookId: String! }` },
    joins: {
      typeDefs: 'extend type Loan { book: Book }',
      resolvers: { Loan: { book: 'getBooks(ids: $bookId) { bookId: id }' } },
    },
  },
} satisfies Record<string, { graphql: ApolloFederationDriverConfig; joins: object }>;

/** The subgraph under test: it owns loans, and joins them to the library. */
export async function startLoans(style: keyof typeof STYLES, libraryUrl: string): Promise<Service> {
  const { graphql, joins } = STYLES[style];

  @Module({
    imports: [
      GraphQLModule.forRoot({ driver: ApolloFederationDriver, ...graphql }),
      GraphQLJoinModule.forRoot({
        upstreams: { library: { url: libraryUrl } },
        typeDefs: 'extend type Book { author: Author }',
        resolvers: { Book: { author: 'getAuthors(ids: $authorId) { authorId: id }' } },
        hide: ['Query.getAuthors'],
      }),
      GraphQLJoinModule.forFeature(joins),
    ],
    providers: [LoansResolver],
  })
  class LoansModule {}

  const app = await NestFactory.create(LoansModule, { logger: ['error', 'warn'] });
  await app.listen(0, '127.0.0.1');
  return { url: `${await app.getUrl()}/graphql`, stop: () => app.close() };
}
