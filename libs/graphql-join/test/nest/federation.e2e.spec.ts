import { describe, expect, it } from '@jest/globals';
import { ApolloServerPluginInlineTraceDisabled } from '@apollo/server/plugin/disabled';
import { ApolloFederationDriver } from '@nestjs/apollo';
import { Directive, Field, ObjectType, Query, ResolveReference, Resolver } from '@nestjs/graphql';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { parse } from 'graphql';
import { GraphQLJoinModule, Join } from 'nestjs-graphql-join';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { apollo, boot } from './support/app.js';
import { temporaryFolder } from './support/cleanup.js';
import { BOOK_AUTHOR, startLibrary } from './support/library.js';

const BOOK = 'getBooks(ids: $bookId) { bookId: id }';

async function findLoan(id: string) {
  // References resolve after different numbers of ticks, as they do behind a cache.
  for (let tick = 0; tick < Number(id) * 5; tick++) await Promise.resolve();
  return { id, bookId: `b${id}` };
}

@ObjectType()
@Directive('@key(fields: "id")')
class Loan {
  @Field() id!: string;
  @Field() bookId!: string;
  @Join('Book', BOOK) book?: unknown;
}

@Resolver(() => Loan)
class CodeFirst {
  @Query(() => Loan)
  firstLoan() {
    return findLoan('1');
  }

  @ResolveReference()
  reference({ id }: Loan) {
    return findLoan(id);
  }
}

@Resolver('Loan')
class SchemaFirst {
  @ResolveReference()
  reference({ id }: Loan) {
    return findLoan(id);
  }
}

const LINK = `extend schema
  @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable"])`;
const SDL = `type Loan @key(fields: "id") { id: String! bookId: String! }
  type Query { firstLoan: Loan! }`;
const loanBook = GraphQLJoinModule.forFeature({
  typeDefs: 'extend type Loan { book: Book }',
  resolvers: { Loan: { book: BOOK } },
});

const codeFirst = (federation: 1 | 2) => ({
  options: { autoSchemaFile: { federation } },
  imports: [],
  resolver: CodeFirst,
});
const schemaFirst = (typeDefs: string) => ({
  options: { typeDefs },
  imports: [loanBook],
  resolver: SchemaFirst,
});

async function start({ options, imports, resolver }: any, joinOptions = {}) {
  const { url, calls } = await startLibrary();
  const app = await boot({
    imports: [
      apollo({
        driver: ApolloFederationDriver,
        plugins: [ApolloServerPluginInlineTraceDisabled()],
        ...options,
      }),
      GraphQLJoinModule.forRoot({
        upstreams: { library: { url } },
        ...BOOK_AUTHOR,
        ...joinOptions,
      }),
      ...imports,
    ],
    providers: [resolver],
  });
  const { data } = await app.query('{ _service { sdl } }');
  return { app, calls, sdl: data._service.sdl };
}

describe.each([
  ['code-first Federation 2', codeFirst(2)],
  ['code-first Federation 1', codeFirst(1)],
  ['schema-first Federation 2', schemaFirst(`${LINK} ${SDL}`)],
  ['schema-first Federation 1', schemaFirst(SDL)],
])('a %s subgraph', (_, setup) => {
  it('publishes the joined schema, less what is hidden', async () => {
    const { sdl } = await start(setup, { hide: ['Query.getBooks', 'Query.firstLoan'] });
    expect(sdl).toMatch(/type Loan\s+@key\(fields: "id"\)\s+{[^}]*book: Book/);
    expect(sdl).toMatch(/type Book {[^}]*author: Author/);

    const published = buildSubgraphSchema(parse(sdl));
    expect(Object.keys(published.getQueryType()?.getFields() ?? {}).sort()).toEqual([
      '_entities',
      '_service',
      'books',
      'getAuthors',
    ]);
    expect(published.getMutationType()?.getFields()).toHaveProperty('rename');
  });

  it('joins the entities of one request in one batch', async () => {
    const { app, calls } = await start(setup);
    const reply = await app.query(
      `query ($loans: [_Any!]!) {
        _entities(representations: $loans) { ... on Loan { book { author { name } } } }
      }`,
      { variables: { loans: ['1', '2', '3'].map((id) => ({ __typename: 'Loan', id })) } },
    );
    expect(reply).toEqual({
      data: {
        _entities: ['Austen', 'Stoker', 'Austen'].map((name) => ({ book: { author: { name } } })),
      },
    });
    expect(calls.map(({ field }) => field)).toEqual(['getBooks', 'getAuthors']);
  });
});

describe('a subgraph', () => {
  it('publishes the Federation directives in typeDefs', async () => {
    const { sdl } = await start(codeFirst(2), {
      typeDefs: 'extend type Book @shareable { author: Author @tag(name: "public") }',
    });
    expect(sdl).toMatch(/type Book @shareable {[^}]*author: Author @tag\(name: "public"\)/);
  });

  it("publishes a filter on the app's own input, and warns only of _entities", async () => {
    const warnings: string[] = [];
    const own = `${LINK} ${SDL} input LoanWhere { bookIds: [String!] }
      extend type Query { loans(where: LoanWhere): [Loan!] }`;
    const { sdl } = await start(schemaFirst(own), {
      typeDefs: 'extend input LoanWhere { after: Int }',
      resolvers: {
        LoanWhere: {
          after: 'getBooks(ids: [], after: $after) @filter(by: { bookIds: $id }) { id }',
        },
      },
      hide: ['Query.firstLoan'],
      onWarning: (message) => warnings.push(message),
    });
    expect(
      (buildSubgraphSchema(parse(sdl)).getType('LoanWhere') as any).getFields(),
    ).toHaveProperty('after');
    expect(warnings).toEqual([expect.stringContaining('through "Query._entities"')]);
  });

  it('writes what it publishes, with transformAutoSchemaFile', async () => {
    const path = join(await temporaryFolder(), 'subgraph.gql');
    const options = { autoSchemaFile: { federation: 2, path }, transformAutoSchemaFile: true };
    const { sdl } = await start({ ...codeFirst(2), options });
    expect(sdl).toMatch(/@link[^]*book: Book/);
    expect(await readFile(path, 'utf8')).toContain(sdl);
  });
});
