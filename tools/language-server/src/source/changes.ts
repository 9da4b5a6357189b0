import ts from 'typescript';
import { memoize } from '../memoize.js';
import { REASONS } from './reasons.js';
import { findNodes, rangeOf } from './syntax-tree.js';
import { type Value, unknown } from './value.js';

const CHANGING_METHODS = ['push', 'unshift', 'splice'];

/** A constant's object or list, with a gap where its own file adds to it later. */
export function withLaterChanges(value: Value, declaration: ts.VariableDeclaration): Value {
  if (value.kind !== 'object' && value.kind !== 'array') return value;
  if (!ts.isIdentifier(declaration.name)) return value;
  const name = declaration.name.text;
  const scope = declaration.parent.parent.parent;
  const change = changesIn(scope).get(name);
  if (!change) return value;
  const [at, why] = [rangeOf(change), REASONS.changed(name)];
  return value.kind === 'object'
    ? { ...value, gaps: [...value.gaps, { at, why }] }
    : { ...value, items: [...value.items, { value: unknown(why), at }] };
}

const changesIn = memoize((scope: ts.Node): ReadonlyMap<string, ts.Node> => {
  const names = findNodes(scope, ts.isIdentifier).filter((each) => !isSelector(each));
  return new Map(
    names.flatMap((name) => {
      const change = changeThrough(name);
      return change ? [[name.text, change] as const] : [];
    }),
  );
});

function isSelector(node: ts.Node): boolean {
  return ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
}

function changeThrough(name: ts.Identifier): ts.Node | undefined {
  let target: ts.Node = name;
  while (isAccess(target.parent) && target.parent.expression === target) target = target.parent;
  const { parent } = target;
  if (ts.isCallExpression(parent)) {
    const callee = parent.expression.getText();
    const isChange =
      parent.expression === target
        ? CHANGING_METHODS.some((method) => callee.endsWith(`.${method}`))
        : callee === 'Object.assign' && parent.arguments[0] === target;
    return isChange ? parent.expression : undefined;
  }
  if (target === name || !ts.isBinaryExpression(parent) || parent.left !== target) return undefined;
  const { kind } = parent.operatorToken;
  const isAssignment =
    ts.SyntaxKind.FirstAssignment <= kind && kind <= ts.SyntaxKind.LastAssignment;
  return isAssignment ? target : undefined;
}

function isAccess(node: ts.Node): node is ts.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}
