import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from '@jest/globals';
import { REPOSITORY } from '../../cli/test/support/cli.js';
import { Editor } from './support/editor.js';

const editor = new Editor();
const JOINS = 'apps/gateway/src/joins.module.ts';
const REVIEW = 'apps/gateway/src/reviews/review.model.ts';

it("finds only the n+1 warning in the sample's joins, and a mistake that is typed there", async () => {
  const tab = await editor.open(REPOSITORY, JOINS);
  expect(await tab.problems()).toEqual(['unbatched: @unbatched']);
  expect((await tab.inlayHints()).map(({ label }) => label)).toContain('Book.id = Review.bookId');

  await tab.replace('languageCode: code', 'languageCode: cod');
  expect(await tab.problems()).toContain('unknown-child-key: cod');
  await tab.fix('Change to "code"');
  expect(tab.text).toBe(readFileSync(tab.path, 'utf8'));
});

it("checks the sample's @Join against the schema of its forRootAsync", async () => {
  const source = readFileSync(join(REPOSITORY, REVIEW), 'utf8');
  const tab = await editor.open(REPOSITORY, REVIEW, source.replace('$bookId', '$book¦Id'));
  expect(await tab.problems()).toEqual([]);
  expect(await tab.hover()).toContain('$bookId: [ID!]!');
  expect(await tab.definition()).toContain('upstream.graphql: «bookId»: ID!');
});
