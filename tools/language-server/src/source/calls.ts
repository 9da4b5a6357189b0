import ts from 'typescript';
import { type Evaluation, resultOfFunction } from './evaluation.js';
import { literal } from './mapped-text.js';
import type { Names } from './names.js';
import { contentAt, pathFromCall } from './path-expressions.js';
import { REASONS } from './reasons.js';
import { type Call, rangeOf } from './syntax-tree.js';
import { type External, type Item, type Value, unknown } from './value.js';

/** What a call gives, for the few calls whose result can be told without making them. */
export function resultOfCall(call: Call, evaluation: Evaluation, names: Names): Value {
  const { expression, arguments: args = [] } = call;
  if (expression.kind === ts.SyntaxKind.ImportKeyword) return names.module(args[0]);
  if (ts.isPropertyAccessExpression(expression)) {
    const result = resultOfMethod(evaluation.item(expression.expression), expression.name);
    if (result) return result;
    // As in `config.get('SCHEMA_FILE', 'upstream.graphql')`.
    const fallback = expression.name.text === 'get' ? args[1] : undefined;
    if (fallback)
      return { kind: 'unknown', why: REASONS.call, choices: [evaluation.item(fallback)] };
  }
  const callee = evaluation.evaluate(expression);
  if (callee.kind === 'class') return { ...callee, kind: 'instance' };
  if (callee.kind === 'function') return resultOfFunction(callee.node, evaluation, args);
  if (callee.kind !== 'external') return unknown(REASONS.call);
  if (callee.path.join('.') === 'require') return names.module(args[0]);
  const items = (): Item[] => args.map((node) => evaluation.item(node));
  return resultOfLibraryCall(callee, items, call, evaluation) ?? unknown(REASONS.call);
}

function resultOfMethod(owner: Item, name: ts.MemberName): Value | undefined {
  const { value, at } = owner;
  if (name.text === 'toString' && value.kind !== 'external') return value;
  if (name.text !== 'asProvider' || value.kind !== 'function') return undefined;
  const factory = { key: literal(rangeOf(name), ''), read: () => owner };
  return { kind: 'object', at, properties: new Map([['useFactory', factory]]), gaps: [] };
}

function resultOfLibraryCall(
  callee: External,
  args: () => Item[],
  call: Call,
  { surroundings }: Evaluation,
): Value | undefined {
  const name = callee.path.at(-1);
  if (isTransparent(callee) || callee.path.join('.') === 'Promise.resolve') return args()[0]?.value;
  // `registerAs` of @nestjs/config gives its factory back, with `asProvider` and `KEY` on it.
  if (name === 'registerAs') return args()[1]?.value;
  if (name === 'readFileSync' || name === 'readFile') {
    const [path] = args();
    return path && contentAt(path, surroundings);
  }
  return pathFromCall(callee, args, rangeOf(call));
}

/** Calls and template tags whose result, for our purpose, is what they were given. */
export function isTransparent(callee: Value): boolean {
  if (callee.kind !== 'external') return false;
  const name = callee.path.at(-1) ?? 'default';
  if (name === 'default') return callee.module === 'graphql-tag';
  if (name === 'parse') return callee.module?.startsWith('graphql') === true;
  return ['gql', 'graphql', 'freeze', 'String', 'createUnionType', 'GraphQLScalarType'].includes(
    name,
  );
}
