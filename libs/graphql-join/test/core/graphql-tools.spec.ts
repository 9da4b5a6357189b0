import { batchDelegateToSchema } from '@graphql-tools/batch-delegate';
import { delegateToSchema } from '@graphql-tools/delegate';
import { stitchSchemas } from '@graphql-tools/stitch';
import {
  FilterObjectFields,
  HoistField,
  MapLeafValues,
  RenameObjectFields,
  RenameRootFields,
  RenameTypes,
  TransformObjectFields,
  WrapFields,
  WrapType,
  wrapSchema,
} from '@graphql-tools/wrap';
import { afterEach, describe, expect, it, jest } from '@jest/globals';
import { parse } from 'graphql';
import DefaultExport, { GraphQLJoinTransform, createJoinedSchema } from 'nestjs-graphql-join/core';
import { definitionsOf, gatewayOf, upstreamOf, useServer } from '../conformance/harness.js';
import { JOINS, library, namesOf } from '../conformance/library.js';

const server = useServer();
const NAMES = ['Austen', 'Stoker', 'Austen', null];
const WITH_LOOKUP = { ...JOINS, 'Book.one: Author': 'getAuthor(id: $authorId) @unbatched' };
const silenceWarnings = () => jest.spyOn(console, 'warn').mockImplementation(() => {});
afterEach(() => void jest.restoreAllMocks());

describe("an upstream's transforms", () => {
  it('rename and filter what joins and clients see', async () => {
    const transforms = [
      new RenameTypes((name) => `Lib${name}`),
      new RenameRootFields((_, name) => `lib_${name}`),
      new RenameObjectFields((_, name) => (name === 'id' ? 'pk' : name)),
      new FilterObjectFields((_, name) => name !== 'code'),
      new MapLeafValues(
        (_, value) => value,
        (type, value) => (type === 'String' ? `<${value}>` : value),
      ),
    ];
    const schema = await createJoinedSchema({
      upstreams: { library: { ...server.serve(library().schema), transforms } },
      ...definitionsOf({
        'LibBook.author: LibAuthor': 'lib_getAuthors(ids: $authorId) { authorId: pk }',
      }),
    });
    const { data } = await gatewayOf(schema).query(
      '{ lib_books { author { __typename ... on LibAuthor { name } } } }',
    );
    expect(data.lib_books[1].author).toEqual({ __typename: 'LibAuthor', name: '<Stoker>' });
    expect(server.requests).toHaveLength(2);
  });

  it('may add resolvers', async () => {
    const shout = new TransformObjectFields((_, name, field) =>
      name === 'name'
        ? { ...field, resolve: (...args) => String(field.resolve!(...args)).toUpperCase() }
        : undefined,
    );
    const transforms = [shout, new WrapFields('Book', ['refs'], ['Refs'], ['authorId'])];
    const schema = await createJoinedSchema({
      upstreams: { library: { ...server.serve(library().schema), transforms } },
      ...definitionsOf({
        'Book.author: Author': 'getAuthors(ids: $ref) @let(ref: "refs.authorId") { ref: id }',
      }),
    });
    const { data } = await gatewayOf(schema).query('{ books { author { name } } }');
    expect(namesOf(data.books)).toEqual(['AUSTEN', 'STOKER', 'AUSTEN', null]);
  });
});

describe('graphqlTools', () => {
  it('may be of a version that marks its objects in another way, as 8 does', async () => {
    const unmarked = (delegate) => async (options) =>
      JSON.parse(JSON.stringify(await delegate(options)));
    const schema = await createJoinedSchema({
      upstreams: { library: { schema: library().schema } },
      graphqlTools: {
        delegateToSchema: unmarked(delegateToSchema),
        batchDelegateToSchema: unmarked(batchDelegateToSchema),
      },
      ...definitionsOf(JOINS),
    });
    const { data } = await gatewayOf(schema).query('{ books { author { name } } }');
    expect(namesOf(data.books)).toEqual(NAMES);
  });

  it.each(['createJoinedSchema', 'the transform'])('are used by %s', async (entry) => {
    silenceWarnings();
    const graphqlTools: any = {
      batchDelegateToSchema: jest.fn(batchDelegateToSchema),
      delegateToSchema: jest.fn(delegateToSchema),
      stitchSchemas: jest.fn(stitchSchemas),
    };
    const options = { ...definitionsOf(WITH_LOOKUP), graphqlTools };
    const upstream = library().schema;
    const schema =
      entry === 'the transform'
        ? wrapSchema({ schema: upstream, transforms: [new GraphQLJoinTransform(options)] })
        : await createJoinedSchema({ upstreams: { library: { schema: upstream } }, ...options });
    const { data } = await gatewayOf(schema).query('{ books { author { name } one { name } } }');
    expect([namesOf(data.books), namesOf(data.books, 'one')]).toEqual([NAMES, NAMES]);
    expect(Object.values<any>(graphqlTools).map(({ mock }) => mock.calls.length)).toEqual([
      1, 3, 1,
    ]);
  });
});

describe('GraphQLJoinTransform', () => {
  const query = (transforms, source = '{ books { author { name } } }') =>
    gatewayOf(wrapSchema({ schema: library().schema, transforms })).query(source);

  it('takes a graphql-join 0.3 configuration, also as Mesh passes it', async () => {
    const warn = silenceWarnings();
    const config = {
      typeDefs: parse('type Book { author: Author  later: Author }'),
      resolvers: { Book: { author: 'getAuthors(ids: $authorId) { authorId: id }' } },
    };
    const transform = new DefaultExport({ config, apiName: 'library' } as any);
    const { data } = await query([transform], '{ books { author { name } later { name } } }');
    expect([namesOf(data.books), namesOf(data.books, 'later')]).toEqual([
      NAMES,
      Array(4).fill(null),
    ]);
    expect(warn.mock.calls).toEqual([
      [expect.stringContaining('warning for resolver "Book.later"')],
    ]);
  });

  it('can replace a key field with the row that it points to', async () => {
    const typeDefs = 'type Book { authorId: Author }';
    const resolvers = { Book: { authorId: 'getAuthors(ids: $authorId) { authorId: id }' } };
    const { data } = await query(
      [new GraphQLJoinTransform({ typeDefs, resolvers })],
      '{ books { authorId { name } } }',
    );
    expect(namesOf(data.books, 'authorId')).toEqual(NAMES);
  });

  it('works between other transforms, and after another of its kind', async () => {
    const transforms = [
      new RenameRootFields((_, name) => (name === 'getAuthors' ? 'people' : name)),
      new GraphQLJoinTransform(
        definitionsOf({ 'Book.author: Author': 'people(ids: $authorId) { authorId: id }' }),
      ),
      new GraphQLJoinTransform(
        definitionsOf({ 'Author.books: [Book!]!': 'books(authorIds: $id) { id: authorId }' }),
      ),
      new RenameTypes((name) => `My${name}`),
    ];
    const source =
      '{ books(ids: ["2"]) { ... on MyBook { author { __typename books { author { name } } } } } }';
    expect(await query(transforms, source)).toEqual({
      data: {
        books: [{ author: { __typename: 'MyAuthor', books: [{ author: { name: 'Stoker' } }] } }],
      },
    });
  });

  it.each([[[]], [[new RenameTypes((name) => name)]]])(
    'works before WrapType on Query, after %j',
    async (before) => {
      const joins = new GraphQLJoinTransform(definitionsOf(JOINS));
      const transforms = [...before, joins, new WrapType('Query', 'Library', 'library')];
      const { data } = await query(transforms, '{ library { books { author { name } } } }');
      expect(namesOf(data.library.books)).toEqual(NAMES);
    },
  );

  it('works before HoistField lifts a join to the root', async () => {
    const schema = upstreamOf(
      'type Book { authorId: ID } type Author { id: ID name: String } type Query { best: Book getAuthors(ids: [ID!]!): [Author!]! }',
      { Query: { best: () => ({ authorId: 1 }), getAuthors: () => [{ id: 1, name: 'Austen' }] } },
    ).schema;
    const transforms = [
      new GraphQLJoinTransform(
        definitionsOf({ 'Book.author: Author': JOINS['Book.author: Author'] }),
      ),
      new HoistField('Query', ['best', 'author'], 'bestAuthor'),
    ];
    expect(
      await gatewayOf(wrapSchema({ schema, transforms })).query('{ bestAuthor { name } }'),
    ).toEqual({
      data: { bestAuthor: { name: 'Austen' } },
    });
  });

  it('works with the type merging of stitchSchemas, from either side', async () => {
    const ratings = upstreamOf(
      'type Book { id: ID! stars: Int } type Query { rated(id: ID!): Book  best: Book }',
      { Query: { rated: (_, { id }) => ({ id, stars: Number(id) }), best: () => ({ id: 2 }) } },
    );
    const selectionSet = '{ id }';
    const { query } = gatewayOf(
      stitchSchemas({
        subschemas: [
          {
            schema: library().schema,
            transforms: [
              new GraphQLJoinTransform(definitionsOf(JOINS)),
              new RenameRootFields((_, name) => `lib_${name}`),
            ],
            merge: {
              Book: {
                selectionSet,
                fieldName: 'lib_books',
                key: ({ id }) => id,
                argsFromKeys: (ids) => ({ ids }),
              },
            },
          },
          {
            schema: ratings.schema,
            merge: { Book: { selectionSet, fieldName: 'rated', args: ({ id }) => ({ id }) } },
          },
        ],
      }),
    );
    expect(
      await query(
        '{ lib_books(ids: ["2"]) { stars author { books { stars } } } best { title author { name } } }',
      ),
    ).toEqual({
      data: {
        lib_books: [{ stars: 2, author: { books: [{ stars: 2 }] } }],
        best: { title: 'Dracula', author: { name: 'Stoker' } },
      },
    });
  });

  it('works on a subschema of stitchSchemas, and directly on a schema', async () => {
    const transform = () => new GraphQLJoinTransform(definitionsOf(JOINS));
    const stitched = stitchSchemas({
      subschemas: [{ schema: library().schema, transforms: [transform()] }],
    });
    for (const schema of [stitched, transform().transformSchema(library().schema)]) {
      expect(
        namesOf((await gatewayOf(schema).query('{ books { author { name } } }')).data.books),
      ).toEqual(NAMES);
    }
  });
});
