import { wrapSchema } from '@graphql-tools/wrap';
import { describe, expect, it } from '@jest/globals';
import { buildSchema, graphql } from 'graphql';
import { GraphQLJoinTransform } from 'nestjs-graphql-join/core';

const upstream = buildSchema(`
  interface Node { id: ID! }
  type Book { id: ID!  name: String  authorId: ID }
  type Author implements Node { id: ID!  name: String }
  type Query { books: [Book!]!  getAuthors(ids: [ID!]!): [Author!]! }`);
const { books, getAuthors } = upstream.getQueryType()!.getFields();
books.resolve = () => [{ id: 1, name: 'Emma', authorId: 7 }];
getAuthors.resolve = () => [{ id: 7, name: 'Austen' }];

function joined(typeDefs: string) {
  const resolvers = { Book: { author: 'getAuthors(ids: $authorId) { authorId: id }' } };
  const transforms = [new GraphQLJoinTransform({ typeDefs, resolvers })];
  return wrapSchema({ schema: upstream, transforms });
}

describe("the transform's typeDefs may add", () => {
  it.each([
    [
      "a new interface over an upstream's fields",
      `interface Named { name: String }
       extend type Book implements Named { author: Author }
       extend type Author implements Named`,
      '{ books { ...N author { ...N } } } fragment N on Named { name }',
      { name: 'Emma', author: { name: 'Austen' } },
    ],
    [
      'a new interface over a join field',
      'interface Authored { author: Author } type Book implements Authored { author: Author }',
      '{ books { ... on Authored { author { name } } } }',
      { author: { name: 'Austen' } },
    ],
    [
      "an upstream's interface to another of its types",
      'extend type Book implements Node { author: Author }',
      '{ books { ... on Node { id } ...N } } fragment N on Node { key: id }',
      { id: '1', key: '1' },
    ],
  ])('%s', async (_, typeDefs, source, book) => {
    expect(await graphql({ schema: joined(typeDefs), source })).toEqual({
      data: { books: [book] },
    });
  });

  it('no interface whose fields the type lacks', () => {
    expect(() =>
      joined('interface Dated { year: Int } extend type Book implements Dated { author: Author }'),
    ).toThrow('Interface field Dated.year expected but Book does not provide it.');
  });
});
