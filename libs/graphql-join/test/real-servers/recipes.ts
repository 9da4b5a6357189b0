import { readFileSync } from 'node:fs';
import { runInThisContext } from 'node:vm';
import type { JoinDefinitions } from '../../src/schema/options.js';

const page = readFileSync(new URL('../../../../docs/recipes.md', import.meta.url), 'utf8');

/** The options under a heading of docs/recipes.md. */
export function recipe(heading: string): JoinDefinitions {
  const [, options] = new RegExp(`^## ${heading}\\n[^]*?\`\`\`ts\\n([^]*?)\`\`\``, 'm').exec(page)!;
  return runInThisContext(`({ ${options} })`);
}
