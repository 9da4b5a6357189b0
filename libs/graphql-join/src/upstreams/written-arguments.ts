import { memoize1 } from '@graphql-tools/utils';
import { Kind, visit, type ValueNode, type VariableNode } from 'graphql';
import type { Caller, UpstreamCall } from '../engine/fetch/upstream.js';
import { isArray, isPlainObject } from '../engine/values/objects.js';
import type { Join } from '../language/join.js';
import { nameNode } from '../language/nodes.js';

/**
 * A join's arguments as their authors wrote them, with the client's own values in place of its
 * parameters. A variable that is left stands for a value of which nothing more is known.
 */
export type Written = ReadonlyMap<string, ValueNode>;

export function writtenArguments(call: UpstreamCall): Written {
  const { join, plan } = call;
  if (join.field.args.length === 0) return ofJoin(join);

  const parameter = (variable: VariableNode): ValueNode => {
    const name = variable.name.value;
    const given = plan.nodes[0]?.arguments?.find((each) => each.name.value === name)?.value;
    if (given) return withClientValues(call, given);
    return join.field.args.find((each) => each.name === name)?.astNode?.defaultValue ?? variable;
  };
  return new Map([...ofJoin(join)].map(([name, node]) => [name, substitute(node, parameter)]));
}

const ofJoin = memoize1(({ arguments: args, tuples }: Join): Written => {
  const tuple = (variable: VariableNode): ValueNode => {
    const template = tuples.find((each) => each.variable === variable.name.value)?.template;
    return template ? { kind: Kind.LIST, values: [template] } : variable;
  };
  return new Map(args.map(({ name, value }) => [name.value, substitute(value, tuple)]));
});

/** A value of the client's, with what it sent in place of each variable. */
export function withClientValues(call: Caller, node: ValueNode): ValueNode {
  return substitute(node, (variable) => clientVariable(call, variable));
}

function clientVariable({ sentVariables, clientInfo }: Caller, node: VariableNode): ValueNode {
  const name = node.name.value;
  if (!sentVariables) return node;
  if (Object.hasOwn(sentVariables, name)) return nodeOf(sentVariables[name]) ?? node;
  const definitions = clientInfo.operation.variableDefinitions;
  return definitions?.find(({ variable }) => variable.name.value === name)?.defaultValue ?? node;
}

function substitute(node: ValueNode, replace: (variable: VariableNode) => ValueNode): ValueNode {
  return visit(node, { Variable: { leave: replace } });
}

/** JSON as a literal. Undefined for anything else. */
export function nodeOf(json: unknown): ValueNode | undefined {
  const inner = (value: unknown): ValueNode => nodeOf(value) ?? { kind: Kind.NULL };
  if (json === null) return { kind: Kind.NULL };
  if (typeof json === 'string') return { kind: Kind.STRING, value: json };
  if (typeof json === 'boolean') return { kind: Kind.BOOLEAN, value: json };
  if (typeof json === 'number') {
    return { kind: Number.isSafeInteger(json) ? Kind.INT : Kind.FLOAT, value: String(json) };
  }
  if (isArray(json)) return { kind: Kind.LIST, values: json.map(inner) };
  if (!isPlainObject(json)) return undefined;
  const fields = Object.entries(json).map(
    ([name, value]) =>
      ({ kind: Kind.OBJECT_FIELD, name: nameNode(name), value: inner(value) }) as const,
  );
  return { kind: Kind.OBJECT, fields };
}
