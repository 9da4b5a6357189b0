import {
  Kind,
  type ASTNode,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
  type GraphQLResolveInfo,
  type InlineFragmentNode,
  type OperationDefinitionNode,
} from 'graphql';
import { walk } from './walk.js';

export type ClientDocument = Pick<GraphQLResolveInfo, 'operation' | 'fragments'>;

/** What one read of the client's document tells, whatever its variables are. */
export interface DocumentFacts {
  readonly operation: OperationDefinitionNode;
  readonly fragments: Readonly<Record<string, FragmentDefinitionNode>>;
  readonly fieldNames: ReadonlySet<string>;
  readonly inputFieldNames: ReadonlySet<string>;
  readonly aliases: ReadonlySet<string>;
  /** The variables of `@skip` and `@include`, which are the only ones that shape a plan. */
  readonly conditions: readonly string[];
  /** No name in the document starts with this, so names made from it are private. */
  readonly prefix: string;
}

export function readDocument({ operation, fragments }: ClientDocument): DocumentFacts {
  const fieldNames = new Set<string>();
  const inputFieldNames = new Set<string>();
  const aliases = new Set<string>();
  const conditions = new Set<string>();
  const takenPrefixes = new Set<string>();

  const read = (node: ASTNode): void => {
    if (node.kind === Kind.NAME) {
      const taken = /^_j\d*_/.exec(node.value)?.[0];
      if (taken) takenPrefixes.add(taken);
    } else if (node.kind === Kind.FIELD) {
      fieldNames.add(node.name.value);
      if (node.alias) aliases.add(node.alias.value);
    } else if (node.kind === Kind.OBJECT_FIELD) {
      inputFieldNames.add(node.name.value);
    } else if (node.kind === Kind.DIRECTIVE && /^(skip|include)$/.test(node.name.value)) {
      for (const { value } of node.arguments ?? []) {
        if (value.kind === Kind.VARIABLE) conditions.add(value.name.value);
      }
    }
  };
  for (const definition of [operation, ...Object.values(fragments)]) walk(definition, read);

  let prefix = '_j_';
  for (let count = 1; takenPrefixes.has(prefix); count++) prefix = `_j${count}_`;
  return {
    operation,
    fragments,
    fieldNames,
    inputFieldNames,
    aliases,
    conditions: [...conditions],
    prefix,
  };
}

export function fragmentOf(
  { fragments }: DocumentFacts,
  node: InlineFragmentNode | FragmentSpreadNode,
): InlineFragmentNode | FragmentDefinitionNode | undefined {
  return node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value];
}
