import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { attempt, install, pack, ROOT, run, scratch, tool } from './scratch.js';

const { tarball, paths } = pack();

test('publint finds nothing', () => {
  run(ROOT, tool('publint'), 'run', tarball, '--strict');
});

test('the types are right under every module resolution', () => {
  run(ROOT, tool('attw'), tarball);
});

test('the tarball holds only what runs', () => {
  const runs =
    /^dist\/(cli\.js|cli\.LICENSES\.txt|cjs\/package\.json|(esm|cjs)\/[\w/.-]+\.(js|d\.ts))$/;
  const others = paths.filter((path) => !runs.test(path) || /\.spec\.|\/test\//.test(path));
  assert.deepEqual(others.sort(), ['LICENSE', 'README.md', 'package.json']);
});

const sources = { 'npm pack': tarball, 'a git URL': `git+${pathToFileURL(ROOT).href}` };

for (const [name, source] of Object.entries(sources)) {
  test(`installed from ${name}`, async (t) => {
    const app = scratch('core');
    install(app, source);

    await t.test('it brings no Nest, and no second graphql', () => {
      assert.equal(existsSync(join(app, 'node_modules/@nestjs')), false);
      assert.equal(JSON.parse(run(app, 'npm', 'query', '#graphql')).length, 1);
    });

    await t.test('a join runs', () => {
      assert.deepEqual(JSON.parse(run(app, 'node', 'join.js')), {
        data: { books: [{ author: { name: 'Jane Austen' } }] },
      });
    });

    await t.test('graphql-join check passes that join, and fails a misspelt one', () => {
      const check = ['node_modules/.bin/graphql-join', 'check', '--format', 'json'];
      assert.deepEqual(JSON.parse(run(app, ...check)), []);

      const file = join(app, 'join.js');
      writeFileSync(file, readFileSync(file, 'utf8').replace('authorId: id }', 'authorId: idd }'));
      const { status, stdout } = attempt(app, ...check);
      assert.equal(status, 1);
      assert.deepEqual(
        JSON.parse(stdout).map(({ code }) => code),
        ['unknown-child-key'],
      );
    });
  });
}
