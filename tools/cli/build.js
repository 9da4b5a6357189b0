// Bundles the CLI and the language server into one file: node build.js [output file]
import { chmod, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licenceNotices } from './licence-notices.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const outfile = resolve(process.argv[2] ?? join(root, 'dist/cli.js'));
const { version } = JSON.parse(await readFile(join(root, 'package.json'), 'utf8'));

// The bundled CommonJS packages expect these, and an ES module has none of them.
const commonJsGlobals = `#!/usr/bin/env node
// The licences of the bundled packages are in cli.LICENSES.txt.
import { createRequire as __createRequire } from 'node:module';
import { fileURLToPath as __fileURLToPath } from 'node:url';
const require = __createRequire(import.meta.url);
const __filename = __fileURLToPath(import.meta.url);
const __dirname = __fileURLToPath(new URL('.', import.meta.url));`;

const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: ['tools/cli/src/main.ts'],
  outfile,
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'esm',
  // With `module`, graphql would come twice: as .mjs, and as the .js files of deep imports.
  mainFields: ['main'],
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: 'none',
  banner: { js: commonJsGlobals },
  define: {
    PACKAGE_VERSION: JSON.stringify(version),
    // Turns off graphql's slow search for a second copy of itself.
    'process.env.NODE_ENV': '"production"',
  },
  metafile: true,
});

await chmod(outfile, 0o755);
await writeFile(join(dirname(outfile), 'cli.LICENSES.txt'), await licenceNotices(metafile, root));
