import { join } from 'node:path';
import { build } from 'esbuild';

const REQUIRE = `import { createRequire as __createRequire } from 'node:module';
const require = __createRequire(import.meta.url);`;

/** Nest imports many optional packages, but only when they are used. */
const skipUninstalled = {
  name: 'skip-uninstalled',
  setup(plugin) {
    plugin.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData) return undefined;
      const { errors } = await plugin.resolve(path, { kind, resolveDir, pluginData: true });
      return errors.length > 0 ? { path, external: true } : undefined;
    });
  },
};

/** Bundles an app and its packages into one file, resolving them as webpack does for Node. */
export async function bundle(entry, folder, format) {
  const isEsm = format === 'ESM';
  const file = join(folder, isEsm ? 'app.mjs' : 'app.cjs');
  const { metafile } = await build({
    entryPoints: [entry],
    outfile: file,
    bundle: true,
    platform: 'node',
    format: isEsm ? 'esm' : 'cjs',
    mainFields: ['module', 'main'],
    // Nest names GraphQL types after their classes.
    keepNames: true,
    banner: { js: isEsm ? REQUIRE : '' },
    plugins: [skipUninstalled],
    metafile: true,
    logLevel: 'error',
  });
  return { file, inputs: Object.keys(metafile.inputs) };
}
