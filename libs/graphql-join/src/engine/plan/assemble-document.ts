import { memoize1 } from '@graphql-tools/utils';
import {
  Kind,
  parseType,
  type ASTNode,
  type DirectiveNode,
  type DocumentNode,
  type FragmentDefinitionNode,
  type GraphQLInputType,
  type OperationDefinitionNode,
  type OperationTypeNode,
  type SelectionNode,
  type VariableDefinitionNode,
} from 'graphql';
import { selectionSetNode, variableNode } from '../../language/nodes.js';
import type { DocumentFacts } from './document-facts.js';
import { walk } from './walk.js';

/** The client's document, as one upstream is to see it. */
export interface Frame {
  readonly facts: DocumentFacts;
  /** The client's variables, and those that stand for its arguments that have filters. */
  readonly variableDefinitions: readonly VariableDefinitionNode[];
  /** The rewritten fragments, by name. */
  readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>;
  /** Those of a node's directives that the upstream allows at a location. */
  directivesOf<Node extends DirectiveNode>(
    node: { directives?: readonly Node[] },
    location: string,
  ): Node[];
}

/** What some nodes take with them from the client's document. */
export interface Dependencies {
  readonly directives: readonly DirectiveNode[];
  readonly fragments: Record<string, FragmentDefinitionNode>;
  readonly clientVariables: readonly VariableDefinitionNode[];
}

export interface OwnVariable {
  readonly name: string;
  readonly type: GraphQLInputType;
}

export interface AssembledDocument {
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
}

export function dependenciesOf(
  frame: Frame,
  operation: OperationTypeNode,
  nodes: readonly ASTNode[],
): Dependencies {
  const { facts } = frame;
  const directives = frame.directivesOf(facts.operation, operation.toUpperCase());
  const fragments: Record<string, FragmentDefinitionNode> = {};
  Object.setPrototypeOf(fragments, null);
  const used = new Set<string>();
  const unread = [...nodes, ...directives];
  const read = (node: ASTNode): void => {
    if (node.kind === Kind.VARIABLE) used.add(node.name.value);
    if (node.kind !== Kind.FRAGMENT_SPREAD || fragments[node.name.value]) return;
    const fragment = frame.fragments.get(node.name.value);
    if (fragment) unread.push((fragments[node.name.value] = fragment));
  };
  for (const node of unread) walk(node, read);
  const clientVariables = frame.variableDefinitions
    .filter(({ variable }) => used.has(variable.name.value))
    .map((node) => ({ ...node, directives: frame.directivesOf(node, 'VARIABLE_DEFINITION') }));
  return { directives, fragments, clientVariables };
}

const typeNodeOf = memoize1((type: GraphQLInputType) =>
  parseType(String(type), { noLocation: true }),
);

interface Parts {
  readonly operation: OperationTypeNode;
  readonly selections: readonly SelectionNode[];
  readonly variables: readonly OwnVariable[];
  readonly fragments?: readonly FragmentDefinitionNode[];
}

/** An operation with the client's name and directives, and all that it needs to be valid. */
export function assembleDocument(
  { facts }: Frame,
  { directives, fragments, clientVariables }: Dependencies,
  parts: Parts,
): AssembledDocument {
  const own = parts.variables.map(({ name, type }): VariableDefinitionNode => ({
    kind: Kind.VARIABLE_DEFINITION,
    variable: variableNode(name),
    type: typeNodeOf(type),
  }));
  const operation: OperationDefinitionNode = {
    kind: Kind.OPERATION_DEFINITION,
    operation: parts.operation,
    name: facts.operation.name,
    directives,
    variableDefinitions: [...own, ...clientVariables],
    selectionSet: selectionSetNode(parts.selections),
  };
  const definitions = [operation, ...(parts.fragments ?? []), ...Object.values(fragments)];
  return { document: { kind: Kind.DOCUMENT, definitions }, operation };
}
