import { describe, expect, it } from '@jest/globals';
import { Injectable, Module } from '@nestjs/common';
import {
  Args,
  GraphQLModule,
  GraphQLSchemaHost,
  AbstractGraphQLDriver,
  Mutation,
  Query,
  Resolver,
} from '@nestjs/graphql';
import { Test } from '@nestjs/testing';
import { GraphQLJoinModule, JoinConfigError } from 'nestjs-graphql-join';
import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { apollo, boot } from './support/app.js';
import { afterTest, temporaryFolder } from './support/cleanup.js';
import { BOOK_AUTHOR, startLibrary } from './support/library.js';
import { PLATFORMS } from './support/platforms.js';
import { REVIEWED_TITLES, REVIEWS, Review, ReviewsResolver } from './support/reviews.js';

const AUTHORS = {
  query: '{ books { author { name } } }',
  reply: { data: { books: ['Austen', 'Stoker', 'Austen'].map((name) => ({ author: { name } })) } },
};

async function joinLibrary(options = {}) {
  const { url } = await startLibrary();
  return GraphQLJoinModule.forRoot({ upstreams: { library: { url } }, ...options });
}

describe.each(PLATFORMS)('under $name', ({ graphql, fastify }) => {
  it('joins code-first types to two levels of upstream types, in one call each', async () => {
    const { url, calls } = await startLibrary();
    const app = await boot({
      fastify,
      imports: [
        graphql({ autoSchemaFile: true }),
        GraphQLJoinModule.forRoot({ upstreams: { library: { url } }, ...BOOK_AUTHOR }),
      ],
      providers: [ReviewsResolver],
    });
    // Mercurius compiles a query the second time that it sees it.
    for (let round = 0; round < 3; round++) {
      expect(await app.query('{ reviews { stars book { author { name } } } }')).toEqual({
        data: {
          reviews: [
            { stars: 5, book: { author: { name: 'Austen' } } },
            { stars: 3, book: { author: { name: 'Stoker' } } },
          ],
        },
      });
      expect(calls.splice(0).map(({ field }) => field)).toEqual(['getBooks', 'getAuthors']);
    }
  });

  it('serves an app that has no schema of its own', async () => {
    const app = await boot({ fastify, imports: [graphql(), await joinLibrary(BOOK_AUTHOR)] });
    for (let round = 0; round < 3; round++) {
      expect(await app.query(AUTHORS.query)).toEqual(AUTHORS.reply);
    }
  });

  it('follows aliases, fragments and variables that differ between requests', async () => {
    const app = await boot({ fastify, imports: [graphql(), await joinLibrary(BOOK_AUTHOR)] });
    const query = `
      query ($named: Boolean!, $ids: [String!]!) {
        found: getBooks(ids: $ids) { authorId: title ...Id ...Name @include(if: $named) }
      }
      fragment Id on Book { by: author { key: id } }
      fragment Name on Book { by: author { id: name } }`;
    for (const named of [true, false, true, false]) {
      const [id, title, key, name] = named
        ? ['b1', 'Emma', 'a1', 'Austen']
        : ['b2', 'Dracula', 'a2', undefined];
      expect(await app.query(query, { variables: { named, ids: [id] } })).toEqual({
        data: { found: [{ authorId: title, by: { key, id: name } }] },
      });
    }
  });

  it('reports an error in a row at each path that shows the row', async () => {
    const { url, authors } = await startLibrary();
    authors[0].isAnonymous = true;
    const app = await boot({
      fastify,
      imports: [
        graphql(),
        GraphQLJoinModule.forRoot({ upstreams: { library: { url } }, ...BOOK_AUTHOR }),
      ],
    });
    for (let round = 0; round < 3; round++) {
      const { data, errors } = await app.query(AUTHORS.query);
      expect(data.books.map(({ author }: any) => author.name)).toEqual([null, 'Stoker', null]);
      expect(errors?.map(({ message, path }) => `${path?.join('.')}: ${message}`)).toEqual([
        'books.0.author.name: Name withheld',
        'books.2.author.name: Name withheld',
      ]);
    }
  });

  it('lets a request finish on shutdown, and then closes its upstream connections', async () => {
    const library = await startLibrary();
    const closed: Promise<unknown>[] = [];
    library.server.keepAliveTimeout = 60_000;
    library.server.on('connection', (socket: Socket) => closed.push(once(socket, 'close')));
    const app = await boot({
      fastify,
      imports: [
        graphql(),
        GraphQLJoinModule.forRoot({ upstreams: { library: { url: library.url } }, ...BOOK_AUTHOR }),
      ],
    });
    let closing: Promise<void> | undefined;
    library.beforeAnswer = () => {
      closing ??= app.nest.close();
      return sleep(50);
    };
    const headers = { connection: 'close' };
    expect(await app.query(AUTHORS.query, { headers })).toEqual(AUTHORS.reply);
    await closing;
    expect(await Promise.all(closed)).not.toHaveLength(0);
  });
});

describe('the module', () => {
  it('may be imported before GraphQLModule, or far below it', async () => {
    @Module({ imports: [await joinLibrary(BOOK_AUTHOR)] })
    class Joins {}
    @Module({ imports: [apollo()] })
    class Api {}
    @Module({ imports: [Api] })
    class Outer {}

    for (const imports of [
      [await joinLibrary(BOOK_AUTHOR), apollo()],
      [apollo(), Joins],
      [Outer, await joinLibrary(BOOK_AUTHOR)],
    ]) {
      expect(await (await boot({ imports })).query(AUTHORS.query)).toEqual(AUTHORS.reply);
    }
  });

  it('takes its options from a factory or a class', async () => {
    const { url } = await startLibrary();
    @Injectable()
    class Config {
      createGraphQLJoinOptions() {
        return { upstreams: { library: { url } }, ...BOOK_AUTHOR };
      }
    }
    @Module({ providers: [Config], exports: [Config] })
    class ConfigModule {}

    for (const joins of [
      GraphQLJoinModule.forRootAsync({ useClass: Config }),
      GraphQLJoinModule.forRootAsync({
        imports: [ConfigModule],
        inject: [Config],
        useFactory: async (config: Config) => config.createGraphQLJoinOptions(),
      }),
    ]) {
      const app = await boot({ imports: [apollo(), joins] });
      expect(await app.query(AUTHORS.query)).toEqual(AUTHORS.reply);
    }
  });

  it('adds the joins of feature modules', async () => {
    @Module({ imports: [GraphQLJoinModule.forFeature(BOOK_AUTHOR)] })
    class Authors {}
    const self = GraphQLJoinModule.forFeature({
      typeDefs: 'extend type Book { self: Book }',
      resolvers: { Book: { self: 'getBooks(ids: $id) { id }' } },
    });
    const app = await boot({ imports: [Authors, self, apollo(), await joinLibrary()] });
    expect(await app.query('{ getBooks(ids: ["b2"]) { self { author { name } } } }')).toEqual({
      data: { getBooks: [{ self: { author: { name: 'Stoker' } } }] },
    });
  });

  it('shows the joined schema to GraphQLSchemaHost in a testing module', async () => {
    const module = await Test.createTestingModule({
      imports: [apollo(), await joinLibrary(BOOK_AUTHOR)],
    }).compile();
    const app = await module.createNestApplication({ logger: false }).init();
    afterTest(() => app.close());
    expect(app.get(GraphQLSchemaHost).schema.getType('Book')?.toConfig()).toHaveProperty(
      'fields.author',
    );
  });

  it('serves autoSchemaFile with no resolver at all', async () => {
    const app = await boot({
      imports: [apollo({ autoSchemaFile: true }), await joinLibrary(BOOK_AUTHOR)],
    });
    expect(await app.query(AUTHORS.query)).toEqual(AUTHORS.reply);
  });

  it('serves autoSchemaFile with a mutation and no query', async () => {
    @Resolver()
    class Writer {
      @Mutation(() => Review)
      review(@Args('bookId') bookId: string): Review {
        return { stars: 1, bookId };
      }
    }
    const app = await boot({
      imports: [apollo({ autoSchemaFile: true }), await joinLibrary()],
      providers: [Writer],
    });
    const reply = await app.query(`mutation {
      before: review(bookId: "b1") { book { title } }
      rename(id: "b1", title: "Emma II") { id }
      after: review(bookId: "b1") { book { title } }
    }`);
    expect(reply).toEqual({
      data: {
        before: { book: { title: 'Emma' } },
        rename: { id: 'b1' },
        after: { book: { title: 'Emma II' } },
      },
    });
  });

  it.each([
    ['an absolute', (folder: string) => folder],
    ['a relative', (folder: string) => relative('.', folder)],
  ])('starts twice schema-first, when %s type path covers schemaFile', async (_, spell) => {
    const folder = await temporaryFolder();
    await writeFile(
      join(folder, 'reviews.graphql'),
      'type Review { bookId: String! } type Query { reviews: [Review!]! }',
    );
    @Resolver()
    class SchemaFirst {
      @Query()
      reviews() {
        return REVIEWS;
      }
    }
    const schemaFile = join(folder, 'upstream (all).graphql');
    for (let start = 0; start < 2; start++) {
      const joins = await joinLibrary({
        schemaFile,
        typeDefs: 'extend type Review { book: Book }',
        resolvers: { Review: { book: 'getBooks(ids: $bookId) { bookId: id }' } },
      });
      const app = await boot({
        imports: [apollo({ typePaths: [`${spell(folder)}/**/*.graphql`] }), joins],
        providers: [SchemaFirst],
      });
      expect(await app.query(REVIEWED_TITLES.query)).toEqual(REVIEWED_TITLES.reply);
      expect(await readFile(schemaFile, 'utf8')).toMatch(/type Book/);
    }
  });

  it.each([
    ['its own schema', { autoSchemaFile: true }, ['books', 'getAuthors', 'getBooks', 'reviews']],
    ['no schema', {}, ['books', 'getAuthors', 'getBooks']],
  ])('honours sortSchema in an app with %s', async (_, options, names) => {
    const app = await boot({
      imports: [apollo({ ...options, sortSchema: true }), await joinLibrary(BOOK_AUTHOR)],
      providers: [ReviewsResolver],
    });
    const { data } = await app.query('{ __type(name: "Query") { fields { name } } }');
    expect(data.__type.fields.map(({ name }: any) => name)).toEqual(names);
    expect(await app.query(AUTHORS.query)).toEqual(AUTHORS.reply);
  });
});

describe('start-up', () => {
  const forRoot = (options?: any) => GraphQLJoinModule.forRoot(options);
  const forFeature = (options: any) => GraphQLJoinModule.forFeature(options);
  const guarded = (guards: unknown) => forRoot({ upstreams: { library: { url: '', guards } } });

  it.each([
    ['forFeature has no forRoot', [apollo(), forFeature({})], /Import GraphQLJoinModule.forRoot/],
    ['there is no GraphQLModule', [forRoot()], /Import GraphQLModule.forRoot/],
    ['forRoot is imported twice', [apollo(), forRoot(), forRoot({})], /twice for "\/graphql"/],
    ['the options are no object', [apollo(), forRoot(null)], /must be an object, but got null/],
    ['path is no string', [apollo(), forRoot({ path: 1 })], /"path" must be a string, but got 1/],
    ['an option is unknown', [apollo(), forRoot({ hyde: [] })], /hyde/],
    ['a feature has upstreams', [apollo(), forRoot(), forFeature({ upstreams: {} })], /upstreams/],
    ['a feature is ill-typed', [apollo(), forRoot(), forFeature({ resolvers: 1 })], /resolvers/],
    ['guards is no array', [apollo(), guarded(Object)], /library.guards" must be an array/],
    ['a guard is undefined', [apollo(), guarded([undefined])], /guards\[0\]" must be a guard/],
    ['nothing has a schema', [apollo(), forRoot()], /upstream/],
  ])('fails when %s', async (_, imports, message) => {
    const starting = boot({ imports });
    await expect(starting).rejects.toThrow(JoinConfigError);
    await expect(starting).rejects.toThrow(message);
  });

  it('fails with the diagnostics of a broken join', async () => {
    const joins = await joinLibrary({
      typeDefs: BOOK_AUTHOR.typeDefs,
      resolvers: { Book: { author: 'getAuthor(ids: $authorId) { authorId: id }' } },
    });
    await expect(boot({ imports: [apollo(), joins] })).rejects.toMatchObject({
      diagnostics: [{ code: 'unknown-root-field', join: 'Book.author' }],
    });
  });

  it('fails when a feature repeats a join', async () => {
    const imports = [apollo(), await joinLibrary(BOOK_AUTHOR), forFeature(BOOK_AUTHOR)];
    await expect(boot({ imports })).rejects.toThrow(/Book\.author/);
  });

  it('fails when the driver never hands over a schema', async () => {
    class SchemalessDriver extends AbstractGraphQLDriver {
      async start() {}
      async stop() {}
      override generateSchema() {
        return null;
      }
    }
    const imports = [GraphQLModule.forRoot({ driver: SchemalessDriver }), await joinLibrary()];
    await expect(boot({ imports })).rejects.toThrow(/No join was added.*SchemalessDriver/);
  });
});
