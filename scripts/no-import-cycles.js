// An ESLint rule. The published ones pass over `import type`, which ties files together just as well.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const importsByFile = new Map();

function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({
      target: resolve(dirname(file), fileName.replace(/\.js$/, '.ts')),
      pos,
    }))
    .filter(({ target }) => existsSync(target));
}

function importsOf(file) {
  if (!importsByFile.has(file))
    importsByFile.set(file, importsIn(file, readFileSync(file, 'utf8')));
  return importsByFile.get(file);
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const { target } of importsOf(file)) {
      if (!chains.has(target)) chains.set(target, [...chain, target]);
    }
  }
  return undefined;
}

export default {
  meta: { messages: { cycle: 'Files import each other: {{chain}}. Move what they share out.' } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      const imports = importsIn(filename, sourceCode.text);
      importsByFile.set(filename, imports);
      for (const { target, pos } of imports) {
        const files = chainBetween(target, filename);
        if (!files) continue;
        const chain = files.map((file) => relative(dirname(filename), file)).join(' → ');
        context.report({
          loc: sourceCode.getLocFromIndex(pos),
          messageId: 'cycle',
          data: { chain },
        });
      }
    },
  }),
};
