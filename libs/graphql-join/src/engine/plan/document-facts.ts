import {
  Kind,
  visit,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
  type GraphQLResolveInfo,
  type InlineFragmentNode,
  type OperationDefinitionNode,
} from 'graphql';

export type ClientDocument = Pick<GraphQLResolveInfo, 'operation' | 'fragments'>;

/** What one read of the client's document tells, whatever its variables are. */
export interface DocumentFacts {
  readonly operation: OperationDefinitionNode;
  readonly fragments: Readonly<Record<string, FragmentDefinitionNode>>;
  readonly fieldNames: ReadonlySet<string>;
  readonly inputFieldNames: ReadonlySet<string>;
  readonly aliases: ReadonlySet<string>;
  /** The response keys that more than one node has. */
  readonly repeatedKeys: ReadonlySet<string>;
  /** The variables of `@skip` and `@include`, which are the only ones that shape a plan. */
  readonly conditions: readonly string[];
  /** No name in the document starts with this, so names made from it are private. */
  readonly prefix: string;
}

export function readDocument({ operation, fragments }: ClientDocument): DocumentFacts {
  const fieldNames = new Set<string>();
  const inputFieldNames = new Set<string>();
  const aliases = new Set<string>();
  const keys = new Set<string>();
  const repeatedKeys = new Set<string>();
  const conditions = new Set<string>();
  const takenPrefixes = new Set<string>();

  for (const definition of [operation, ...Object.values(fragments)]) {
    visit(definition, {
      Name({ value }) {
        const taken = /^_j\d*_/.exec(value)?.[0];
        if (taken) takenPrefixes.add(taken);
      },
      Field({ name, alias }) {
        fieldNames.add(name.value);
        if (alias) aliases.add(alias.value);
        const key = (alias ?? name).value;
        (keys.has(key) ? repeatedKeys : keys).add(key);
      },
      ObjectField: ({ name }) => void inputFieldNames.add(name.value),
      Directive({ name, arguments: args = [] }) {
        if (name.value !== 'skip' && name.value !== 'include') return;
        for (const { value } of args) {
          if (value.kind === Kind.VARIABLE) conditions.add(value.name.value);
        }
      },
    });
  }

  let prefix = '_j_';
  for (let count = 1; takenPrefixes.has(prefix); count++) prefix = `_j${count}_`;
  return {
    operation,
    fragments,
    fieldNames,
    inputFieldNames,
    aliases,
    repeatedKeys,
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
