import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { buildSchema } from 'graphql';
import { JoinConfigError, createJoinedSchema } from 'nestjs-graphql-join/core';
import { Editor } from './support/editor.js';
import { AUTHOR, SDL, moduleWith, writePackage } from './support/project.js';

const editor = new Editor();

const JOINS = [
  ['author: Author', AUTHOR],
  ['author: Author', 'getAuthor(id: $authorId) @unbatched'],
  ['author: Author', 'allAuthors(ids: $legacyId) @coerce { edges { node { legacyId: id } } }'],
  ['author: Author', 'getAuthors(ids: $r) @let(r: "meta.author.id") @batch(maxSize: 5) { r: id }'],
  ['others: [Book!]!', 'editions(keys: [{ isbn: $isbn, year: $year }]) { isbn year }'],
  [
    'others(n: Int): [Book!]!',
    'books(where: { state: DRAFT }) @optionalArgs @slice(limit: $n) { publisher { id } }',
  ],
  ['others: [Item!]!', 'items(ids: $id) { ... on Film { id } }'],
  ['name: String', 'allAuthors(ids: $id) @pick(path: "node.name") { edges { node { id } } }'],
  ['author: Author', 'getAuthors(ids: $g) @format(g: "a/{{{meta.author.id}}}") @positional'],
];

const PIECES = [
  ...'{}[]():$@"\'`\\#!., \n\t',
  ...[
    '',
    '\r\n',
    '"""',
    '${',
    '...',
    'on',
    'id',
    'x',
    '1',
    'null',
    'é',
    '📚',
    '__proto__',
    '__typename',
  ],
  ...['$id', '@coerce', '@unbatched', 'nodes'],
];

const mutation = fc.record({ at: fc.nat(), drop: fc.nat(4), insert: fc.constantFrom(...PIECES) });

/** Three ways to write a text as a literal, each with escapes of its own. */
const SPELLINGS: [string, (text: string) => string][] = [
  ['"', (text) => JSON.stringify(text).slice(1, -1)],
  ['`', (text) => text.replace(/[\\`$]/g, '\\$&').replaceAll('\r', '\\r')],
  [
    "'",
    (text) =>
      text.replace(/[^a-z]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  ],
];

async function atStartUp(field: string, text: string) {
  const warnings: string[] = [];
  try {
    await createJoinedSchema({
      upstreams: { library: { schema: buildSchema(SDL) } },
      typeDefs: `extend type Book { ${field} }`,
      resolvers: { Book: { [/^\w+/.exec(field)![0]]: text } },
      onWarning: (warning) => warnings.push(warning),
    });
    return { warnings, diagnostics: [] };
  } catch (error) {
    if (!(error instanceof JoinConfigError)) throw error;
    return { warnings, diagnostics: error.diagnostics };
  }
}

it('agrees with start-up on mutated joins, stays inside the string, and always answers', async () => {
  const folder = writePackage();
  const seen = new Set<unknown>();
  let run = 0;
  const property = fc.asyncProperty(
    fc.constantFrom(...JOINS),
    fc.array(mutation, { minLength: 1, maxLength: 3 }),
    fc.constantFrom(...SPELLINGS),
    fc.nat(),
    async ([field, join], mutations, [quote, spell], cursor) => {
      const characters = [...join];
      for (const { at, drop, insert } of mutations)
        characters.splice(at % characters.length, drop, insert);
      const text = characters.join('');
      const halves = [characters.splice(0, cursor % characters.length), characters];
      const literal = quote + halves.map((half) => spell(half.join(''))).join('¦') + quote;
      const source = moduleWith(literal, { field: `Book.${field}` });
      const tab = await editor.open(folder, `app-${run++}.ts`, source);

      const shown = await tab.diagnostics();
      const { diagnostics, warnings } = await atStartUp(field, text);
      const errors = diagnostics.filter(({ severity }) => severity === 'error');
      const shownErrors = shown.filter(({ severity }) => severity === 1);
      const summary = ({ code, message }: { code?: unknown; message: unknown }) =>
        `${code} ${message}`;
      expect(shownErrors.map(summary).sort()).toEqual(errors.map(summary).sort());
      if (errors.length === 0) expect(warnings).toHaveLength(shown.length);

      const contentStart = source.indexOf(literal) + 1;
      for (const { location: at, code } of errors) {
        seen.add(code);
        if (at?.in !== 'join') continue;
        expect(0 <= at.start && at.start <= at.end && at.end <= text.length).toBe(true);
        const [start, end] = [at.start, at.end].map(
          (offset) => contentStart + spell(text.slice(0, offset)).length,
        );
        expect(shownErrors.map(({ range }) => tab.offsetsOf(range))).toContainEqual([start, end]);
      }

      // A request that throws in the server rejects here.
      await Promise.all([
        tab.completions(),
        tab.hover(),
        tab.definition(),
        tab.quickFixes(),
        tab.tokens(),
        tab.inlayHints(),
      ]);
      await tab.close();
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 200 });
  expect(seen.size).toBeGreaterThan(8);
}, 120_000);
