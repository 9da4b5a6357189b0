import {
  Kind,
  type ASTNode,
  type FieldNode,
  type InlineFragmentNode,
  type NameNode,
  type SelectionNode,
  type SelectionSetNode,
  type VariableNode,
} from 'graphql';
import type { Span } from './diagnostic.js';

export function nameNode(value: string): NameNode {
  return { kind: Kind.NAME, value };
}

export function variableNode(name: string): VariableNode {
  return { kind: Kind.VARIABLE, name: nameNode(name) };
}

export function fieldNode(name: string, selections?: readonly SelectionNode[]): FieldNode {
  return {
    kind: Kind.FIELD,
    name: nameNode(name),
    arguments: [],
    selectionSet: selections && selectionSetNode(selections),
  };
}

export function selectionSetNode(selections: readonly SelectionNode[]): SelectionSetNode {
  return { kind: Kind.SELECTION_SET, selections };
}

export function inlineFragmentNode(
  typeName: string,
  selections: readonly SelectionNode[],
): InlineFragmentNode {
  return {
    kind: Kind.INLINE_FRAGMENT,
    typeCondition: { kind: Kind.NAMED_TYPE, name: nameNode(typeName) },
    selectionSet: selectionSetNode(selections),
  };
}

export function responseKeyOf(node: FieldNode): string {
  return (node.alias ?? node.name).value;
}

export function spanOf(at: ASTNode | Span): Span {
  const span = 'start' in at ? at : at.loc;
  return { start: span?.start ?? 0, end: span?.end ?? 0 };
}

/** Whether a number has more digits than JavaScript keeps. */
export function isLong(node: ASTNode): boolean {
  if (node.kind !== Kind.INT && node.kind !== Kind.FLOAT) return false;
  const digitsOf = (text: string): string => text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
  return digitsOf(node.value) !== digitsOf(String(Number(node.value)));
}
