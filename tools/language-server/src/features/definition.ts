import type { Location, Position } from 'vscode-languageserver';
import type { SourceRange } from '../files/text-file.js';
import { isJson } from '../schema/build-schema.js';
import { findInIntrospection } from '../schema/find-in-introspection.js';
import { findInSdl } from '../schema/find-in-sdl.js';
import { locate } from '../source/mapped-text.js';
import { type FileView, toRange } from './file-view.js';
import { type Reference, referenceAt } from './reference.js';

export function definition(
  { configs, file, uriOf }: FileView,
  position: Position,
): Location | null {
  const reference = referenceAt(configs, file, file.offsetAt(position));
  const target =
    reference && (reference.subject.definedAt ?? inTypeDefs(reference) ?? inSchema(reference));
  return target ? { uri: uriOf(target.file.path), range: toRange(target) } : null;
}

function inTypeDefs({ config, subject }: Reference): SourceRange | undefined {
  const location = subject.nameNode?.loc;
  const typeDefs = config.typeDefs.find(({ text }) => text === location?.source.body);
  return typeDefs && location && locate(typeDefs, location);
}

function inSchema({ config, subject: { path } }: Reference): SourceRange | undefined {
  if (!path) return undefined;
  return config.schemaFiles
    .map((file) => (isJson(file) ? findInIntrospection : findInSdl)(file, path))
    .find(Boolean);
}
