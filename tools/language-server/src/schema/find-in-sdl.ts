import {
  type ASTNode,
  type NameNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  parse,
} from 'graphql';
import type { SourceRange, TextFile } from '../files/text-file.js';

/**
 * Where SDL defines `['Query', 'getAuthors', 'ids']`. It parses the file afresh, since keeping the
 * locations in the schema would double its memory.
 */
export function findInSdl(file: TextFile, path: readonly string[]): SourceRange | undefined {
  const [found] = path.reduce<readonly Definition[]>(
    (owners, step) => owners.flatMap(membersOf).filter(({ name }) => name?.value === step),
    documentIn(file),
  );
  const location = found?.name?.loc;
  return location && { file, start: location.start, end: location.end };
}

/** The schema's reader also takes dialects that graphql-js does not parse. */
function documentIn({ text }: TextFile): Definition[] {
  try {
    return [parse(text)];
  } catch {
    return [];
  }
}

type Definition = ASTNode & { readonly name?: NameNode };

function membersOf(node: Definition): readonly Definition[] {
  if ('definitions' in node) {
    return node.definitions.filter(
      (each) => isTypeDefinitionNode(each) || isTypeExtensionNode(each),
    );
  }
  if ('fields' in node) return node.fields ?? [];
  if ('values' in node) return node.values ?? [];
  return ('arguments' in node ? node.arguments : undefined) ?? [];
}
