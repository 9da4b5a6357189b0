import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT, run, scratch, startGateway, tool } from './scratch.js';

const clone = scratch();
run(clone, 'git', 'clone', ROOT, '.');

async function assertJoins(url) {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query: '{ book(id: "dracula") { authors { country { name } } } }' }),
  });
  assert.deepEqual(await response.json(), {
    data: { book: { authors: [{ country: { name: 'Ireland' } }] } },
  });
}

test('npm start alone runs the sample in a fresh clone, and changes no file', async (t) => {
  await assertJoins(await startGateway(t, clone, 'npm', 'start'));
  assert.equal(run(clone, 'git', 'status', '--porcelain'), '');
});

test('the Nest CLI builds the library and starts the sample', async (t) => {
  for (const folder of ['dist', 'build']) rmSync(join(clone, folder), { recursive: true });
  run(clone, tool('nest'), 'build', 'graphql-join');
  run(clone, tool('nest'), 'build');
  await assertJoins(await startGateway(t, clone, tool('nest'), 'start'));
});
