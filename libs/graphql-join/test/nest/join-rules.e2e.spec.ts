import { MapperKind, getDirective, mapSchema } from '@graphql-tools/utils';
import { wrapSchema } from '@graphql-tools/wrap';
import { describe, expect, it, jest } from '@jest/globals';
import { UseGuards } from '@nestjs/common';
import {
  Directive,
  Extensions,
  Field,
  type FieldMiddleware,
  GraphQLSchemaHost,
  Int,
  ObjectType,
  Query,
  Resolver,
  UseFieldMiddleware,
} from '@nestjs/graphql';
import { GraphQLString, type GraphQLSchema, defaultFieldResolver, printType } from 'graphql';
import { GraphQLJoinModule, Join } from 'nestjs-graphql-join';
import { apollo, boot } from './support/app.js';
import { BOOK_AUTHOR, type Library, UPSTREAM_KINDS, startLibrary } from './support/library.js';

const BOOK = 'getBooks(ids: $bookId) { bookId: id }';
const ROWS = [{ bookId: 'b1' }, { bookId: 'b2' }];
const ADMIN = { headers: { role: 'admin' } };
const called = ({ calls }: Library) => calls.map(({ field }) => field);

const adminOnly =
  (resolve: any = defaultFieldResolver, except?: string) =>
  (source, args, context, info) => {
    if (context.req.headers.role !== 'admin' && info.fieldName !== except)
      throw new Error('Denied');
    return resolve(source, args, context, info);
  };

/** Enforces `@auth` on a field or on its type, as Nest's and graphql-tools' guides do. */
const enforceAuth = (schema: GraphQLSchema) =>
  mapSchema(schema, {
    [MapperKind.OBJECT_FIELD]: (field, _name, typeName) => {
      const owners = [field, schema.getType(typeName)!];
      if (!owners.some((owner) => getDirective(schema, owner, 'auth'))) return field;
      return { ...field, resolve: adminOnly(field.resolve) };
    },
  });

const checkRole: FieldMiddleware = ({ info, context }: any, next) => {
  const { role } = info.parentType.getFields()[info.fieldName].extensions;
  if (role && role !== context.req.headers.role) throw new Error('Denied');
  return next();
};

function serving(type: any) {
  @Resolver()
  class Rows {
    @Query(() => [type])
    rows() {
      return ROWS;
    }
  }
  return [Rows];
}

/** `{ rows { book } }` is denied with no call, and an admin gets it in one. */
async function expectGuarded(app: Awaited<ReturnType<typeof boot>>, library: Library) {
  const query = '{ rows { book { title } } }';
  const denied = await app.query(query);
  expect(denied.data).toEqual({ rows: [{ book: null }, { book: null }] });
  expect(denied.errors!.map(({ message }) => message)).toEqual(['Denied', 'Denied']);
  expect(called(library)).toEqual([]);

  expect(await app.query(query, ADMIN)).toEqual({
    data: { rows: [{ book: { title: 'Emma' } }, { book: { title: 'Dracula' } }] },
  });
  expect(called(library)).toEqual(['getBooks']);
}

describe('code-first, a @Join', () => {
  const deny: FieldMiddleware = ({ context }: any, next) => {
    if (context.req.headers.role !== 'admin') throw new Error('Denied');
    return next();
  };
  const none = () => {};

  it.each<[string, PropertyDecorator, object, object]>([
    [
      '@Extensions and global middleware',
      Extensions({ role: 'admin' }),
      {},
      { buildSchemaOptions: { fieldMiddleware: [checkRole] } },
    ],
    ['its own middleware', none, { middleware: [deny] }, {}],
    ['@UseFieldMiddleware', UseFieldMiddleware(deny), {}, {}],
    ['@Directive', Directive('@auth'), {}, { transformSchema: enforceAuth }],
  ])('obeys %s, also in a subclass', async (name, decorator, options, settings) => {
    const suffix = name.replace(/\W/g, '');
    @ObjectType(`Base${suffix}`, { isAbstract: true })
    class Base {
      @Field() bookId!: string;
      @decorator @Join('Book', BOOK, options) book?: unknown;
    }
    @ObjectType(`Row${suffix}`)
    class Row extends Base {}

    const library = await startLibrary();
    const app = await boot({
      imports: [
        apollo({ autoSchemaFile: true, ...settings }),
        GraphQLJoinModule.forRoot({
          upstreams: { library: { url: library.url } },
          typeDefs: 'directive @auth on FIELD_DEFINITION',
          hide: ['Query.getBooks'],
        }),
      ],
      providers: serving(Row),
    });
    await expectGuarded(app, library);
  });

  it('refuses a guard on its property, where none would run', async () => {
    @ObjectType()
    class Guarded {
      @Field() bookId!: string;
      @(UseGuards({ canActivate: () => false }) as any) @Join('Book', BOOK) book?: unknown;
    }
    const imports = [apollo({ autoSchemaFile: true }), GraphQLJoinModule.forRoot()];
    await expect(boot({ imports, providers: serving(Guarded) })).rejects.toThrow(
      "a guard cannot go on a property; use the option decorators: { 'Guarded.book'",
    );
  });

  it("takes a class and @Field's options", async () => {
    @ObjectType('Book', { isAbstract: true })
    class LibraryBook {}
    @ObjectType()
    class Shelf {
      @Field() bookId!: string;
      @Join(() => LibraryBook, BOOK, { complexity: 5, deprecationReason: 'Use "all".' })
      one?: LibraryBook;
      @Join(() => LibraryBook, BOOK, { nullable: true }) maybe?: LibraryBook;
      @Join(() => [LibraryBook], BOOK) all?: LibraryBook[];
      @Join(() => [LibraryBook], BOOK, { nullable: 'items' }) items?: LibraryBook[];
      @Join(() => [LibraryBook], BOOK, { nullable: 'itemsAndList' }) loose?: LibraryBook[];
      @Join(() => Int, 'count @unbatched') count?: number;
    }
    @Resolver()
    class Counts {
      @Query(() => Int) count() {
        return 2;
      }
    }
    const { url } = await startLibrary();
    const app = await boot({
      imports: [
        apollo({ autoSchemaFile: true }),
        GraphQLJoinModule.forRoot({ upstreams: { library: { url } } }),
      ],
      providers: [...serving(Shelf), Counts],
    });
    const type: any = app.nest.get(GraphQLSchemaHost).schema.getType('Shelf');
    expect(printType(type).split(/\n */).slice(2, -1)).toEqual([
      'one: Book! @deprecated(reason: "Use \\"all\\".")',
      'maybe: Book',
      'all: [Book!]!',
      'items: [Book]!',
      'loose: [Book]',
      'count: Int!',
    ]);
    expect(type.getFields().one.extensions.complexity).toBe(5);
    expect((await app.query('{ rows { all { title } } }')).data.rows[0]).toEqual({
      all: [{ title: 'Emma' }],
    });
  });
});

describe('schema-first, a join in typeDefs', () => {
  const OWN = `directive @auth on FIELD_DEFINITION | OBJECT
    type Row { bookId: String! }  type Query { rows: [Row!]! }`;

  async function start(typeDefs: string, settings: object) {
    const library = await startLibrary();
    const app = await boot({
      imports: [
        apollo({ typeDefs: OWN, resolvers: { Query: { rows: () => ROWS } }, ...settings }),
        GraphQLJoinModule.forRoot({
          upstreams: { library: { url: library.url, guards: [] } },
          typeDefs,
          resolvers: { Row: { book: BOOK } },
        }),
      ],
    });
    return { app, library };
  }

  it.each([
    ['on the field', OWN, 'extend type Row { book: Book @auth }'],
    ['on its type', OWN.replace('type Row', 'type Row @auth'), 'extend type Row { book: Book }'],
    ['that typeDefs puts on its type', OWN, 'extend type Row @auth { book: Book }'],
  ])('obeys a directive %s', async (_, own, typeDefs) => {
    const { app, library } = await start(typeDefs, { typeDefs: own, transformSchema: enforceAuth });
    await expectGuarded(app, library);
  });

  it("carries a directive to the fields of an upstream's type", async () => {
    const { app } = await start('extend type Row { book: Book } extend type Book @auth', {
      transformSchema: enforceAuth,
    });
    const query = '{ getBooks(ids: ["b1"]) { name: title } }';
    expect((await app.query(query)).errors![0].message).toBe('Denied');
    expect((await app.query(query, ADMIN)).data).toEqual({ getBooks: [{ name: 'Emma' }] });
  });

  it('obeys a transform that wraps each field of its type by name', async () => {
    const byName = (schema: GraphQLSchema) =>
      mapSchema(schema, {
        [MapperKind.OBJECT_FIELD]: (field, _name, typeName) =>
          typeName === 'Row' ? { ...field, resolve: adminOnly(field.resolve, 'bookId') } : field,
      });
    const { app, library } = await start('extend type Row { book: Book }', {
      transformSchema: byName,
    });
    await expectGuarded(app, library);
  });

  it('has the transform run only once if it has no directive', async () => {
    const transformSchema = jest.fn(enforceAuth);
    await start('extend type Row { book: Book }', { transformSchema });
    expect(transformSchema).toHaveBeenCalledTimes(1);
  });

  const onBook = (change: (field: any) => any) => (schema: GraphQLSchema) =>
    mapSchema(schema, {
      [MapperKind.OBJECT_FIELD]: (field, name) => (name === 'book' ? change(field) : field),
    });

  it.each<[string, (schema: GraphQLSchema) => GraphQLSchema]>([
    ['removes or renames it', onBook(() => null)],
    ['changes its type', onBook((field) => ({ ...field, args: { as: { type: GraphQLString } } }))],
    [
      'fails on the joined schema (No)',
      onBook(() => {
        throw new Error('No');
      }),
    ],
    ['delegates it', (schema) => wrapSchema({ schema })],
  ])('stops start-up if the transform %s', async (why, transformSchema) => {
    const started = start('extend type Row { book: Book @auth }', { transformSchema });
    await expect(started).rejects.toThrow(
      `@auth cannot be applied to "Row.book": transformSchema ${why}`,
    );
    await expect(started).rejects.toThrow('Use the "decorators" option');
  });

  it('stops start-up for a directive on a root type, which joins would pass by', async () => {
    await expect(
      start('extend type Row { book: Book } extend type Query @auth', {
        transformSchema: enforceAuth,
      }),
    ).rejects.toThrow('@auth cannot be applied to "Query.getBooks"');
  });
});

it.each([[undefined], ['type Query { own: Int }']])(
  "a directive sees a remote parent's true values, with the app's own schema %s",
  async (typeDefs) => {
    const { url } = await startLibrary();
    const seen: unknown[] = [];
    const transformSchema = (schema: GraphQLSchema) =>
      mapSchema(schema, {
        [MapperKind.OBJECT_FIELD]: (field) => {
          if (!getDirective(schema, field, 'auth')) return field;
          const resolve = (book, ...rest: [any, any, any]) => (
            seen.push(book.id),
            field.resolve!(book, ...rest)
          );
          return { ...field, resolve };
        },
      });
    const app = await boot({
      imports: [
        apollo({ typeDefs, transformSchema }),
        GraphQLJoinModule.forRoot({
          upstreams: { library: { url } },
          typeDefs:
            'directive @auth on FIELD_DEFINITION  extend type Book { author: Author @auth }',
          resolvers: BOOK_AUTHOR.resolvers,
        }),
      ],
    });
    const { data } = await app.query('{ getBooks(ids: ["b1"]) { id: title author { name } } }');
    expect([data.getBooks, seen]).toEqual([[{ id: 'Emma', author: { name: 'Austen' } }], ['b1']]);
  },
);

describe.each(UPSTREAM_KINDS)('with only $kind upstream, a join', ({ upstream }) => {
  it.each([
    ['a directive', { transformSchema: enforceAuth }],
    [
      'global middleware',
      {
        buildSchemaOptions: {
          fieldMiddleware: [
            ({ context }: any, next) =>
              context.req.headers.role ? next() : Promise.reject(new Error('Denied')),
          ],
        },
      },
    ],
  ])('that %s denies makes no call', async (_, settings) => {
    const library = await startLibrary();
    const app = await boot({
      imports: [
        apollo(settings),
        GraphQLJoinModule.forRoot({
          upstreams: { library: upstream(library) },
          typeDefs:
            'directive @auth on FIELD_DEFINITION  extend type Book { author: Author @auth }',
          resolvers: BOOK_AUTHOR.resolvers,
        }),
      ],
    });
    const query = '{ books { id: title author { name } } }';
    expect((await app.query(query)).errors).toHaveLength(3);
    expect(called(library)).toEqual(['books']);
    expect((await app.query(query, ADMIN)).data.books[1]).toEqual({
      id: 'Dracula',
      author: { name: 'Stoker' },
    });
    expect(called(library)).toEqual(['books', 'books', 'getAuthors']);
  });
});
