import { afterEach, expect, it, jest } from '@jest/globals';
import {
  AUTHOR,
  MISSPELT,
  type ProjectFiles,
  joinModule,
  writePackage,
} from '../../language-server/test/support/project.js';
import { InputError } from '../../language-server/src/input-error.js';
import { explainCommand } from '../src/explain/command.js';

const QUERY = 'query Shelf($a: Boolean! = true) { books { author @include(if: $a) { name } } }';
const UNBATCHED = 'getAuthor(id: $authorId) @unbatched';

const home = process.cwd();
afterEach(() => {
  process.chdir(home);
  jest.restoreAllMocks();
});

/** Runs the command in a project. In this process, as starting the CLI for each case is slow. */
async function explain(files: ProjectFiles, ...args: string[]) {
  process.chdir(writePackage({ 'app.ts': joinModule(AUTHOR), 'q.graphql': QUERY, ...files }));
  const output = { stdout: '', stderr: '' };
  const writeTo = (stream: keyof typeof output) => (text: unknown) =>
    Boolean((output[stream] += text));
  jest.spyOn(process.stdout, 'write').mockImplementation(writeTo('stdout'));
  jest.spyOn(process.stderr, 'write').mockImplementation(writeTo('stderr'));
  jest.spyOn(console, 'error').mockImplementation(writeTo('stderr'));
  const status = await explainCommand(args).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    output.stderr += error.message;
    return 2;
  });
  return { status, ...output };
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
