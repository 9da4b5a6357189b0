import type { GraphQLSchema } from 'graphql';
import type { TextFile } from '../files/text-file.js';
import { type InputError, orInputError } from '../input-error.js';
import { buildSchemaFrom } from './build-schema.js';

/** Builds each schema once, and again only when one of its files has changed. */
export class Schemas {
  private readonly built = new Map<
    string,
    { files: readonly TextFile[]; result: GraphQLSchema | InputError }
  >();

  from(files: readonly TextFile[]): GraphQLSchema | InputError {
    const key = files.map(({ path }) => path).join('\0');
    let entry = this.built.get(key);
    if (!entry?.files.every((file, index) => file === files[index])) {
      entry = { files, result: orInputError(() => buildSchemaFrom(files)) };
      this.built.set(key, entry);
    }
    return entry.result;
  }
}
