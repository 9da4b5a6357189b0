import { randomUUID } from 'node:crypto';
import { mkdir, readFile, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { GraphQLSchema } from 'graphql';
import type { Log } from '../engine/settings.js';
import { isObject } from '../engine/values/objects.js';
import { printSdl } from './print-sdl.js';

/** An editor may read the file at any moment, and a watcher may restart the app when it changes. */
export async function writeSchemaFile(
  file: string,
  schema: GraphQLSchema,
  warn: Log,
  record = '',
): Promise<void> {
  const text = `${printSdl(schema)}\n${record}`;
  const path = await realpath(file).catch(() => resolve(file));
  const current = await readFile(path, 'utf8').catch(() => undefined);
  // Git may have given the file Windows line ends.
  if (current?.replaceAll('\r\n', '\n') === text) return;

  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, text);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    const cause = isObject(error) ? error.message : error;
    warn(
      `graphql-join warning: could not write "schemaFile" to ${path} (${String(cause)}). ` +
        'Only the editor and the CLI need it, so leave the option out where the disk is read-only.',
    );
  }
}
