// Bundles the extension, with a language server of its own beside it.
import { execFileSync } from 'node:child_process';
import { copyFile, rm, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { licenceNotices } from '../cli/licence-notices.js';

await rm('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['../cli/build.js', 'dist/cli.mjs'], {
  stdio: 'inherit',
});

const { metafile } = await build({
  entryPoints: ['src/extension.ts'],
  outfile: 'dist/extension.js',
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  external: ['vscode'],
  minify: true,
  metafile: true,
});

await writeFile('dist/extension.LICENSES.txt', await licenceNotices(metafile, '.'));
await copyFile('../../LICENSE', 'LICENSE');
