import { expect, it } from '@jest/globals';
import { buildSchema } from 'graphql';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import { upstreamRecordOf, withUpstreamRecord } from '../../src/language/upstream-record.js';
import { temporaryFolder } from '../nest/support/cleanup.js';

const recordIn = (sdl: string) =>
  Object.fromEntries(upstreamRecordOf(withUpstreamRecord(buildSchema(sdl), sdl)));

it('is read back from a schema file, whatever an upstream is called and its lines end in', async () => {
  const schemaFile = join(await temporaryFolder(), 'upstream.graphql');
  const odd = 'a "shop"\ntype Oops';
  await createJoinedSchema({
    schemaFile,
    upstreams: {
      library: { schema: buildSchema('type Book { id: ID }  type Query { books: [Book] }') },
      [odd]: {
        sdl: 'type Query { stock: Int }  type Mutation { buy: Int }',
        executor: () => ({}),
        transactional: true,
      },
    },
  });
  const library = { name: 'library', isRemote: false, isTransactional: false };
  const shop = { name: odd, isRemote: true, isTransactional: true };
  const expected = {
    'Query.books': library,
    Book: library,
    'Query.stock': shop,
    'Mutation.buy': shop,
  };
  const sdl = readFileSync(schemaFile, 'utf8');
  expect(recordIn(sdl)).toEqual(expected);
  expect(recordIn(sdl.replaceAll('\n', '\r\n'))).toEqual(expected);
});

it("is not read from a description, or from somebody's own comments", () => {
  const lines = '# From upstream "shop" (remote):\n#   Query.books\n';
  expect(recordIn(`"""\n${lines}"""\ntype Query { books: Int }\n# TODO\n`)).toEqual({});
});
