import { makeExecutableSchema } from '@graphql-tools/schema';
import { wrapSchema } from '@graphql-tools/wrap';
import { describe, expect, it } from '@jest/globals';
import { print } from 'graphql';
import { GraphQLJoinTransform, createJoinedSchema } from 'nestjs-graphql-join/core';
import { asKind, errorsOf, gatewayOf, useServer, type Kind } from '../conformance/harness.js';

const server = useServer();
const selections: string[] = [];

const books = [
  { __typename: 'Book', id: '1', name: 'Emma', authorId: 'a', size: { pages: 400 }, format: 0 },
  { __typename: 'Book', id: '2', name: 'Dracula', authorId: 'b', size: null, format: 1 },
];
const upstream = makeExecutableSchema({
  typeDefs: `interface Work { title: String! }  enum Format { PAPER AUDIO }  type Size { pages: Int }
    type Book implements Work { id: ID!  title: String!  short(length: Int!): String  authorId: ID!  size: Size  price: Int  format: Format }
    type Film implements Work { title: String! }  type Author { id: ID!  name: String }
    type Query { books: [Book!]!  works: [Work!]!  authors(ids: [ID!]!): [Author!]! }`,
  resolvers: {
    Book: {
      title: async ({ name }) => name,
      short: ({ name }, { length }) => name.slice(0, length),
      price: ({ id }) => (id === '2' ? new Error('No price') : 5),
      format: ({ format }) => ['PAPER', 'AUDIO'][format],
    },
    Query: {
      books: (_, _args, _context, { fieldNodes }) => (selections.push(print(fieldNodes[0])), books),
      works: () => [books[0], { __typename: 'Film', title: 'Alien' }],
      authors: (_, { ids }) => ids.map((id) => ({ id, name: `Author ${id}` })),
    },
  },
});

async function start(
  kind: Kind,
  declaration: string,
  selectionSet: string,
  resolve: any,
  more = '',
) {
  const [, type, field, name] = /^(\w+)\.((\w+).*)$/.exec(declaration)!;
  const author = 'authors(ids: $authorId) { authorId: id }';
  return createJoinedSchema({
    upstreams: { library: asKind(kind, upstream, server) },
    typeDefs: `extend type Book { author: Author }  extend ${type === 'Work' ? 'interface' : 'type'} ${type} { ${field} } ${more}`,
    resolvers: {
      Book: { author },
      [type]: { ...(type === 'Book' && { author }), [name]: { selectionSet, resolve } },
    },
  });
}

describe.each<[Kind, any]>([
  ['in-process', 'graphql-js'],
  ['in-process', 'graphql-jit'],
  ['remote', 'graphql-js'],
  ['remote', 'graphql-jit'],
  ['delegated', 'graphql-js'],
])('a computed field, %s, %s', (kind, runner) => {
  const ask = async (source: string, ...field: [string, string, any, string?]) =>
    gatewayOf(await start(kind, ...field), runner).query(source);

  it("gets its parent's fields under their own names, whatever the client's aliases", async () => {
    const result = await ask(
      '{ books { title: id size: format short(length: 1) a: label(end: "!") b: label } }',
      'Book.label(end: String = "."): String',
      '{ title short(length: 2) format size { pages } }',
      (book, { end }) => [book.title, book.short, book.format, book.size?.pages].join() + end,
    );
    expect(result.data.books).toEqual([
      { title: '1', size: 'PAPER', short: 'E', a: 'Emma,Em,PAPER,400!', b: 'Emma,Em,PAPER,400.' },
      { title: '2', size: 'AUDIO', short: 'D', a: 'Dracula,Dr,AUDIO,!', b: 'Dracula,Dr,AUDIO,.' },
    ]);
  });

  it('on an interface serves each of its types', async () => {
    const result = await ask(
      '{ works { loud ... on Film { again: loud } } }',
      'Work.loud: String',
      '{ title ... on Book { id } }',
      ({ title, id = '' }) => title.toUpperCase() + id,
    );
    expect(result).toEqual({
      data: { works: [{ loud: 'EMMA1' }, { loud: 'ALIEN', again: 'ALIEN' }] },
    });
  });

  it('works below a join', async () => {
    const result = await ask(
      '{ books { author { loud } } }',
      'Author.loud: String',
      '{ name }',
      async ({ name }) => `${name}!`,
    );
    expect(result.data.books[1]).toEqual({ author: { loud: 'Author b!' } });
  });

  it('fails at its own path when a field that it needs does', async () => {
    const result = await ask(
      '{ books { id double } }',
      'Book.double: Int',
      '{ price }',
      ({ price }) => price * 2,
    );
    expect(result.data.books).toEqual([
      { id: '1', double: 10 },
      { id: '2', double: null },
    ]);
    expect(errorsOf(result)).toEqual(['books.1.double: No price']);
  });

  it("may return an upstream's type, with a join below it", async () => {
    const result = await ask(
      '{ books { sequel { key: id size { n: pages } author { name } } } }',
      'Book.sequel: Book',
      '{ id }',
      ({ id }) => (id === '1' ? { id: '3', authorId: 'c', size: { pages: 9 } } : null),
    );
    expect(result).toEqual({
      data: {
        books: [
          { sequel: { key: '3', size: { n: 9 }, author: { name: 'Author c' } } },
          { sequel: null },
        ],
      },
    });
  });

  it('may return a type of its own', async () => {
    const result = await ask(
      '{ books { link { to: url } } }',
      'Book.link: Link',
      '{ id }',
      ({ id }) => ({ url: `/${id}` }),
      'type Link { url: String }',
    );
    expect(result.data.books[0]).toEqual({ link: { to: '/1' } });
  });
});

it('an in-process resolver sees the needed fields in info, and not the computed one', async () => {
  const schema = await start('in-process', 'Book.label: String', '{ title }', () => '');
  await gatewayOf(schema).query('{ books { label } }');
  expect(selections.at(-1)).toMatch(/^books {\s+title\s+}$/);
});

it('the transform takes a computed field too', async () => {
  const transform = new GraphQLJoinTransform({
    typeDefs: 'extend type Book { loud: String }',
    resolvers: {
      Book: { loud: { selectionSet: '{ title }', resolve: ({ title }: any) => `${title}!` } },
    },
  });
  const schema = wrapSchema({ schema: upstream, transforms: [transform] });
  expect((await gatewayOf(schema).query('{ books { loud } }')).data.books[0]).toEqual({
    loud: 'Emma!',
  });
});

it.each([
  ['{ titel }', () => '', 'Did you mean "title"'],
  ['{ title', () => '', 'Book.label'],
  ['{ size }', () => '', '"size"'],
  ['{ short }', () => '', '"length"'],
  ['{ title }', undefined, '"resolvers.Book.label.resolve" must be a function'],
])('the selectionSet %s with %s stops start-up', async (selectionSet, resolve, message) => {
  await expect(start('in-process', 'Book.label: String', selectionSet, resolve)).rejects.toThrow(
    message,
  );
});
