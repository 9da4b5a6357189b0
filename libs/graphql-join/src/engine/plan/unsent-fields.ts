import { Kind, visit, type ASTNode, type DocumentNode, type FieldNode } from 'graphql';
import { fieldNode, nameNode, responseKeyOf } from '../../language/nodes.js';

/**
 * Takes out the fields that are given one of these variables. Each leaves a `__typename` whose alias
 * is that of the variable and of the field, by which the reply shows where the field would be.
 */
export function withoutFieldsUsing<Node extends ASTNode>(
  root: Node,
  variables: ReadonlySet<string>,
): Node {
  return visit(root, {
    Field(node): FieldNode | undefined {
      for (const { value } of node.arguments ?? []) {
        if (value.kind !== Kind.VARIABLE || !variables.has(value.name.value)) continue;
        const alias = nameNode(`${value.name.value}_${responseKeyOf(node)}`);
        return { ...fieldNode('__typename'), alias };
      }
      return undefined;
    },
  });
}

/** The variable and the response key that such an alias is made of. A variable's name ends in a number. */
export function fieldBehind(alias: string): { variable: string; key: string } | undefined {
  const [, variable, key] = /^(_j\d*_\D+\d+)_(.+)$/.exec(alias) ?? [];
  return variable && key ? { variable, key } : undefined;
}

/** Servers refuse a document with a fragment or a variable that it does not use. */
export function withoutUnused(document: DocumentNode): DocumentNode {
  const { definitions } = document;
  const used = new Set(definitions.filter(({ kind }) => kind === Kind.OPERATION_DEFINITION));
  const fragments = new Map(
    definitions.flatMap((each) =>
      each.kind === Kind.FRAGMENT_DEFINITION ? [[each.name.value, each] as const] : [],
    ),
  );
  const variables = new Set<string>();
  for (const definition of used) {
    visit(definition, {
      VariableDefinition: () => false,
      Variable: ({ name }) => void variables.add(name.value),
      FragmentSpread({ name }) {
        const fragment = fragments.get(name.value);
        if (fragment) used.add(fragment);
      },
    });
  }
  return visit(document, {
    FragmentDefinition: (node) => (used.has(node) ? undefined : null),
    VariableDefinition: ({ variable }) => (variables.has(variable.name.value) ? undefined : null),
  });
}
