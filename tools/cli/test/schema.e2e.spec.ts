import { expect, it } from '@jest/globals';
import {
  buildClientSchema,
  buildSchema,
  getIntrospectionQuery,
  lexicographicSortSchema,
  printSchema,
  type GraphQLSchema,
} from 'graphql';
import { AppModule } from '../../../apps/gateway/src/app.module.js';
import { boot } from '../../../libs/graphql-join/test/nest/support/app.js';
import {
  AUTHOR,
  MISSPELT,
  type ProjectFiles,
  SDL,
  joinModule,
  moduleWith,
  writePackage,
} from '../../language-server/test/support/project.js';
import { schemaCommand } from '../src/schema/command.js';
import { REPOSITORY } from './support/cli.js';
import { runCommand } from './support/run-command.js';

const schema = (files: ProjectFiles, ...args: string[]) =>
  runCommand(schemaCommand, writePackage(files), args);
const withOptions = (options: string) => ({ 'app.ts': joinModule(AUTHOR, { options }) });
const fieldsOf = (sdl: string, type: string) =>
  Object.keys((buildSchema(sdl).getType(type) as any).getFields());

const RECORD = `
# From upstream "people" (remote):
#   Query.getAuthors
#   Query.getAuthor
#   Query.allAuthors
`;
const EXPOSE = withOptions(`upstreams: { people: { url: '', expose: ['Query.getAuthor'] } },`);

it('prints what the booted sample serves', async () => {
  const app = await boot({ imports: [AppModule] });
  const served = buildClientSchema((await app.query(getIntrospectionQuery())).data);
  const { status, stdout, stderr } = await runCommand(schemaCommand, REPOSITORY, [
    'apps/gateway/src',
  ]);
  expect([status, stderr]).toEqual([0, '']);
  const sorted = (each: GraphQLSchema) => printSchema(lexicographicSortSchema(each));
  expect(sorted(buildSchema(stdout))).toBe(sorted(served));
});

it('adds the joins, and leaves out what is hidden with the types that only it leads to', async () => {
  const { stdout } = await schema(withOptions(`hide: ['Query.allAuthors', 'Book.authorId'],`));
  expect(fieldsOf(stdout, 'Book')).toContain('author');
  expect(fieldsOf(stdout, 'Book')).not.toContain('authorId');
  expect(stdout).not.toMatch(/allAuthors|AuthorConnection/);
});

it("applies expose to the root fields that the schema file says are the upstream's", async () => {
  const { stdout } = await schema({ ...EXPOSE, 'upstream.graphql': SDL + RECORD });
  expect(fieldsOf(stdout, 'Query')).toEqual(['getAuthor', 'books', 'editions', 'items']);
  expect(stdout).not.toContain('From upstream');
});

it('prints the schema of a gateway with no join', async () => {
  const app = `import { GraphQLJoinModule } from 'nestjs-graphql-join';
    GraphQLJoinModule.forRoot({ schemaFile: 'upstream.graphql' });`;
  expect((await schema({ 'app.ts': app })).stdout).toBe(`${printSchema(buildSchema(SDL))}\n`);
});

it("prints a parameter whose default is an object of a custom scalar's", async () => {
  const app = joinModule('find(options: $options) @unbatched', {
    field: 'Book.found(options: JSON! = { a: 1 }): Int',
  });
  const sdl = `${SDL} scalar JSON  extend type Query { find(options: JSON): Int }`;
  const { stdout } = await schema({ 'app.ts': app, 'upstream.graphql': sdl });
  expect(fieldsOf(stdout, 'Book')).toContain('found');
});

it('says what it could not read, and with --strict prints nothing then', async () => {
  const files = { 'app.ts': moduleWith('process.env.JOIN') };
  expect(await schema(files)).toEqual({
    status: 0,
    stdout: expect.stringContaining('author: Author'),
    stderr: expect.stringMatching(/app\.ts[^]*may be missing from the schema/),
  });
  expect(await schema(files, '--strict')).toMatchObject({ status: 1, stdout: '' });
});

it('says that upstreams which only code can tell may have expose', async () => {
  const files = withOptions('upstreams: loadUpstreams(),');
  expect(await schema(files)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('If they have "expose", it is not applied'),
  });
  expect(await schema(files, '--strict')).toMatchObject({ status: 1, stdout: '' });
});

it.each<[string, ProjectFiles, number, RegExp]>([
  ['a broken join', { 'app.ts': joinModule(MISSPELT) }, 1, /"idd"/],
  ['a misspelt name in hide', withOptions(`hide: ['Book.authorld'],`), 1, /authorld/],
  ['a hide that only code can tell', withOptions('hide: hidden(),'), 2, /"hide" cannot be known/],
  ['expose with a schema file that has no record', EXPOSE, 2, /start the app once/],
  ['a missing schema', { ...EXPOSE, 'upstream.graphql': undefined }, 2, /no schema file at/],
  ['no gateway', {}, 2, /Found no joins/],
  [
    'two gateways',
    { 'a.ts': joinModule(AUTHOR), 'b.ts': joinModule(AUTHOR, { field: 'Book.writer: Author' }) },
    2,
    /several gateways, in a\.ts, b\.ts/,
  ],
])('prints no schema for %s', async (_, files, status, message) => {
  expect(await schema(files)).toEqual({
    status,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
