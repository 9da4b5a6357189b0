import type { ASTNode } from 'graphql';
import { isArray, isObject } from '../values/objects.js';

/**
 * Calls `enter` on a node and on all below it. graphql-js's `visit` first builds a table of every kind
 * of node, which took a fifth of the time of a query that is seen only once.
 */
export function walk(node: ASTNode, enter: (node: ASTNode) => void): void {
  enter(node);
  const children: unknown[] = Object.values(node);
  for (const child of children) {
    if (isNode(child)) walk(child, enter);
    else if (isArray(child)) for (const item of child) if (isNode(item)) walk(item, enter);
  }
}

/** A node's `loc` has no `kind`. */
function isNode(value: unknown): value is ASTNode {
  return isObject(value) && typeof value.kind === 'string';
}
