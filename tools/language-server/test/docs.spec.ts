import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { ALL_SEVERITIES } from '../src/project/problem.js';

it('lists every diagnostic code, with its severity, cause and remedy', () => {
  const page = readFileSync(new URL('../../../docs/diagnostics.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `([\w-]+)` +\| (\w+) +\| \S.*\| \S.*\|$/gm)];
  const listed = rows.map(([, code, severity]) => [code, severity]);
  expect(listed.sort()).toEqual(Object.entries(ALL_SEVERITIES).sort());
});
