import { transformSync } from '@swc/core';
import { readFileSync } from 'node:fs';

/** The code blocks of a page, each with the heading that it stands under. */
export function codeOf(page: string) {
  const blocks: { heading: string; language: string; code: string }[] = [];
  let heading = '';
  for (const match of readFileSync(page, 'utf8').matchAll(/^```(\w*)\n([^]*?)^```|^#+ (.*)/gm)) {
    if (match[3]) heading = match[3].replaceAll('`', '');
    else blocks.push({ heading, language: match[1], code: match[2] });
  }
  return blocks;
}

/** The blocks of one language, on the whole page or under one heading. There must be one. */
export function blocksOf(page: string, language: string, heading?: string) {
  const blocks = codeOf(page).filter(
    (block) => block.language === language && block.heading === (heading ?? block.heading),
  );
  if (blocks.length === 0) throw new Error(`No ${language} block in ${page} ${heading ?? ''}`);
  return blocks.map(({ code }) => code);
}

/** Runs TypeScript as a module, with the names of `scope` defined, and gives its exports. */
export async function runModule(source: string, scope: Record<string, unknown> = {}) {
  const { code } = transformSync(source, {
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true },
    },
    module: { type: 'commonjs', noInterop: true },
  });
  const modules = {};
  for (const [, name] of source.matchAll(/from '(.*)'/g)) modules[name] = await import(name);
  const exports: any = {};
  const names = { ...scope, exports, require: (name) => modules[name] };
  const module = new Function(...Object.keys(names), `return (async () => { ${code}\n})()`);
  await module(...Object.values(names));
  return exports;
}
