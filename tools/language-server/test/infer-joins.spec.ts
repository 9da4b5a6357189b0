import { expect, it } from '@jest/globals';
import { assertOutputType, buildSchema, parseType, typeFromAST } from 'graphql';
import { inferJoins } from '../src/suggest/infer-joins.js';

const schema = buildSchema(`
  interface Work { authorId: ID }
  type Author { id: ID!  mentorId: ID }
  type Book implements Work { id: ID!  authorId: ID  editorId: ID  authorIds: [ID!]  shelfId: ID }
  type Query {
    author(id: ID!): Author
    writers(ids: [ID!]): [Author]
    authors(ids: [ID!], mentorIds: [ID!]): [Author]
    books(authorId_in: [ID!], editorIds: [ID!]): [Book]
  }`);

function infer(declaration: string): string[] {
  const [, typeName, fieldName, type] = /^(\w+)\.(\w+): (.*)$/.exec(declaration)!;
  return inferJoins(
    schema,
    typeName,
    fieldName,
    assertOutputType(typeFromAST(schema, parseType(type))),
  );
}

it('offers batched joins first, and root fields of doubtful meaning last', () => {
  expect(infer('Book.author: Author')).toEqual([
    'authors(ids: $authorId) { authorId: id }',
    'author(id: $authorId) @unbatched',
    'writers(ids: $authorId) { authorId: id }',
  ]);
});

it.each([
  ['Book.editor: Author!', 'authors(ids: $editorId) { editorId: id }'],
  ['Book.writer: Author', 'authors(ids: $authorId) { authorId: id }'],
  ['Book.authors: [Author!]!', 'authors(ids: $authorIds) { authorIds: id }'],
  ['Work.author: Author', 'authors(ids: $authorId) { authorId: id }'],
  ['Author.books: [Book]', 'books(authorId_in: $id) { id: authorId }'],
  ['Author.booksAsEditor: [Book]', 'books(editorIds: $id) { id: editorId }'],
  ['Author.mentor: Author', 'authors(ids: $mentorId) { mentorId: id }'],
])('fills %s with %s', (declaration, join) => {
  expect(infer(declaration)[0]).toBe(join);
});

it.each([
  'Book.title: String',
  'Book.sequel: Book',
  'Nothing.author: Author',
  'Book.authors: [[Author]]',
])('offers nothing for %s', (declaration) => expect(infer(declaration)).toEqual([]));

it("offers Relay's nodes and node for a key that may hold a global id", () => {
  const relay = buildSchema(`interface Node { id: ID! }  type User implements Node { id: ID! }
    type Post { userId: ID }  type Query { node(id: ID!): Node  nodes(ids: [ID!]!): [Node]! }`);
  expect(inferJoins(relay, 'Post', 'user', assertOutputType(relay.getType('User')))).toEqual([
    'nodes(ids: $userId) { ... on User { userId: id } }',
    'node(id: $userId) @unbatched',
  ]);
});
