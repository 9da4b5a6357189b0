import { expect, it } from '@jest/globals';
import { runCli } from './support/cli.js';
import { writePackage } from '../../language-server/test/support/project.js';

const LIBRARY = `type Author { id: ID! }  type Book { authorId: ID  shelfId: ID }
  type Query { authors(ids: [ID!]!): [Author!]!  books: [Book] }`;

const suggest = (sdl: string, ...args: string[]) =>
  runCli(writePackage({ 'upstream.graphql': sdl }), [
    'suggest',
    '--schema',
    'upstream.graphql',
    ...args,
  ]);

it('prints a module that check and explain read, and on stderr what it left out', async () => {
  const { status, stdout, stderr } = await suggest(LIBRARY);
  expect(status).toBe(0);
  expect(stderr).toContain('Left out Book.shelfId: it does not clearly name a type of the schema.');

  const project = writePackage({
    'upstream.graphql': LIBRARY,
    'joins.ts': stdout,
    'q.graphql': '{ books { author { id } } }',
    'app.ts': `import { GraphQLJoinModule } from 'nestjs-graphql-join';
      import { resolvers, typeDefs } from './joins.js';
      GraphQLJoinModule.forRoot({ schemaFile: 'upstream.graphql', typeDefs, resolvers });`,
  });
  expect((await runCli(project, ['check'])).stdout).toBe('Checked 1 join: no problems.\n');
  expect((await runCli(project, ['explain', 'q.graphql'])).stdout).toContain(
    '2. books.author → authors',
  );
});

it('prints the two options as JSON', async () => {
  expect(JSON.parse((await suggest(LIBRARY, '--format', 'json')).stdout)).toEqual({
    typeDefs: 'extend type Book {\n  author: Author\n}\n',
    resolvers: { Book: { author: 'authors(ids: $authorId) { authorId: id }' } },
  });
});

it('says what it looks for when it finds nothing', async () => {
  const { status, stdout, stderr } = await suggest('type Query { time: Int }');
  expect([status, stdout]).toEqual([0, '']);
  expect(stderr).toMatch(/^Found no join to propose\. A proposal needs a field like "authorId"/);
});

it('asks for a schema', async () => {
  const { status, stderr } = await runCli(writePackage(), ['suggest']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('Add --schema')]);
});
