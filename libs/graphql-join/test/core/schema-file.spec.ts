import { afterEach, beforeEach, expect, it } from '@jest/globals';
import { buildSchema, printSchema } from 'graphql';
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import { definitionsOf } from '../conformance/harness.js';
import { JOINS, library } from '../conformance/library.js';

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'schema-file-'))));
afterEach(() => rmSync(folder, { recursive: true }));

const upstreams = { library: { schema: library().schema } };

it('holds the upstreams before joins and hide, at a path from the working directory', async () => {
  const path = join(folder, 'new', 'upstream.graphql');
  const schemaFile = relative(process.cwd(), path);
  await createJoinedSchema({
    upstreams,
    schemaFile,
    hide: ['Query.getAuthors'],
    ...definitionsOf(JOINS),
  });
  const text = printSchema(buildSchema(readFileSync(path, 'utf8')));
  expect(text).toContain('getAuthors(');
  expect(text).not.toContain('editor:');
  expect(readdirSync(join(folder, 'new'))).toEqual(['upstream.graphql']);
});

it('is written even when a join is broken', async () => {
  const schemaFile = join(folder, 'upstream.graphql');
  const broken = definitionsOf({ 'Book.author: Author': 'nope' });
  await expect(createJoinedSchema({ upstreams, schemaFile, ...broken })).rejects.toThrow('nope');
  expect(readFileSync(schemaFile, 'utf8')).toContain('type Book');
});

it('is replaced only when its text changes', async () => {
  const schemaFile = join(folder, 'upstream.graphql');
  writeFileSync(schemaFile, 'old');
  const inodeAfterStart = async () => (
    await createJoinedSchema({ upstreams, schemaFile }),
    statSync(schemaFile).ino
  );
  const old = statSync(schemaFile).ino;
  const written = await inodeAfterStart();
  expect(written).not.toBe(old);
  expect(await inodeAfterStart()).toBe(written);
});

it('gives a warning when it cannot be written, and leaves nothing behind', async () => {
  const warnings: string[] = [];
  writeFileSync(join(folder, 'file'), '');
  const schemaFile = join(folder, 'file', 'upstream.graphql');
  await createJoinedSchema({
    upstreams,
    schemaFile,
    onWarning: (message) => warnings.push(message),
  });
  expect(warnings).toEqual([
    expect.stringContaining(`could not write "schemaFile" to ${schemaFile}`),
  ]);
  expect(readdirSync(folder)).toEqual(['file']);
});
