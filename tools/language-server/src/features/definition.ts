import type { Location, Position } from 'vscode-languageserver';
import type { SourceRange } from '../files/text-file.js';
import { isJson } from '../schema/build-schema.js';
import { findInIntrospection } from '../schema/find-in-introspection.js';
import { locate } from '../source/mapped-text.js';
import { type FileView, toRange } from './file-view.js';
import { type Reference, referenceAt } from './reference.js';

export function definition(
  { configs, file, uriOf }: FileView,
  position: Position,
): Location | null {
  const reference = referenceAt(configs, file, file.offsetAt(position));
  const target =
    reference && (reference.subject.definedAt ?? inSdl(reference) ?? inJson(reference));
  return target ? { uri: uriOf(target.file.path), range: toRange(target) } : null;
}

function inSdl({ config, subject }: Reference): SourceRange | undefined {
  if (!subject.nameNode?.loc) return undefined;
  const { source, start, end } = subject.nameNode.loc;
  const file = config.schemaFiles.find(({ path }) => path === source.name);
  if (file) return isJson(file) ? undefined : { file, start, end };
  const typeDefs = config.typeDefs.find(({ text }) => text === source.body);
  return typeDefs && locate(typeDefs, { start, end });
}

function inJson({ config, subject: { path = [] } }: Reference): SourceRange | undefined {
  return config.schemaFiles
    .filter(isJson)
    .map((file) => findInIntrospection(file, path))
    .find(Boolean);
}
