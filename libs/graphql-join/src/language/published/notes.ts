import {
  GraphQLDeprecatedDirective,
  Kind,
  getDirectiveValues,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
} from 'graphql';

// What a schema of graphql-js cannot say about a field or an input is said in its description.

type Described = FieldDefinitionNode | InputValueDefinitionNode;

export function withNote<Node extends Described>(node: Node, note: string): Node {
  const value = node.description?.value ? `${node.description.value}\n\n${note}` : note;
  return { ...node, description: { kind: Kind.STRING, value } };
}

export function deprecationOf(node: Described): string | undefined {
  const reason = getDirectiveValues(GraphQLDeprecatedDirective, node)?.reason;
  return typeof reason === 'string' ? reason : undefined;
}

export function withDeprecationAsNote<Node extends Described>(node: Node): Node {
  const reason = deprecationOf(node);
  if (reason === undefined) return node;
  const directives = node.directives?.filter(({ name }) => name.value !== 'deprecated');
  return withNote({ ...node, directives }, `Deprecated: ${reason}`);
}
