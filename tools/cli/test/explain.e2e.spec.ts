import { expect, it } from '@jest/globals';
import {
  AUTHOR,
  MISSPELT,
  type ProjectFiles,
  joinModule,
  moduleWith,
  writePackage,
} from '../../language-server/test/support/project.js';
import { explainCommand } from '../src/explain/command.js';
import { runCommand } from './support/run-command.js';

const QUERY = 'query Shelf($a: Boolean! = true) { books { author @include(if: $a) { name } } }';
const UNBATCHED = 'getAuthor(id: $authorId) @unbatched';

function explain(files: ProjectFiles, ...args: string[]) {
  const project = writePackage({ 'app.ts': joinModule(AUTHOR), 'q.graphql': QUERY, ...files });
  return runCommand(explainCommand, project, args);
}

it("explains a query with the project's joins, also from a UTF-16 file", async () => {
  const files = { 'q.graphql': Buffer.from(`\ufeff${QUERY}`, 'utf16le') };
  expect(await explain(files, 'q.graphql', '--variables', '{"a":true}')).toEqual({
    status: 0,
    stdout: `query Shelf: 2 calls in 2 levels
└─ 1. books → books
   └─ 2. books.author → getAuthors (Book.author)
`,
    stderr: '',
  });
});

it('uses the configuration in the file that is named', async () => {
  const files = { 'other.ts': joinModule(UNBATCHED) };
  const { stdout } = await explain(files, 'q.graphql', 'other.ts', '--format', 'mermaid');
  expect(stdout).toMatch(/^flowchart TB[^]*getAuthor<br>.*:::unbatched/);
});

it.each<[string, ProjectFiles, string[], number, RegExp]>([
  [
    'an invalid query',
    { 'q.graphql': '{\n  bookz }' },
    ['q.graphql'],
    1,
    /"bookz"[^]*q\.graphql:2:3/,
  ],
  ['a query that does not parse', { 'q.graphql': '{ books' }, ['q.graphql'], 1, /Syntax Error/],
  ['endless nesting', { 'q.graphql': '{a'.repeat(50_000) }, ['q.graphql'], 2, /nested too deeply/],
  ['an empty file', { 'q.graphql': '' }, ['q.graphql'], 2, /is empty/],
  ['a missing file', {}, ['r.graphql'], 2, /no query file at .*r\.graphql/],
  ['variables that are no object', {}, ['q.graphql', '--variables', '[]'], 2, /a JSON object/],
  [
    'a broken join',
    { 'app.ts': joinModule(MISSPELT) },
    ['q.graphql'],
    2,
    /"idd"[^]*joins have errors/,
  ],
  ['a missing schema', { 'upstream.graphql': undefined }, ['q.graphql'], 2, /no schema file at/],
  [
    'rival configurations',
    { 'b.ts': joinModule(UNBATCHED) },
    ['q.graphql'],
    2,
    /in .*app\.ts, .*b\.ts/,
  ],
])('names the cause for %s', async (_, files, args, status, message) => {
  const stderr = expect.stringMatching(message);
  expect(await explain(files, ...args)).toEqual({ status, stdout: '', stderr });
});

it('refuses a hidden field as the gateway does, and still follows joins through it', async () => {
  const app = joinModule(AUTHOR, { options: ` hide: ['Query.getAuthors'],` });
  expect((await explain({ 'app.ts': app }, 'q.graphql')).stdout).toContain('→ getAuthors');
  const query = '{ getAuthors(ids: []) { name } }';
  expect(await explain({ 'app.ts': app, 'q.graphql': query }, 'q.graphql')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Cannot query field "getAuthors"'),
  });
});

it('takes a computed field for no call, and for no missing join', async () => {
  const app = moduleWith(`{ selectionSet: '{ title }', resolve: (book) => book.title }`, {
    field: 'Book.label: String',
  });
  expect(await explain({ 'app.ts': app, 'q.graphql': '{ books { label } }' }, 'q.graphql')).toEqual(
    {
      status: 0,
      stdout: 'query: 1 call in 1 level\n└─ 1. books → books\n',
      stderr: '',
    },
  );
});
