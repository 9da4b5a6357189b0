import {
  Kind,
  getNamedType,
  isEnumType,
  isInputObjectType,
  visit,
  type DocumentNode,
  type GraphQLInputType,
  type ValueNode,
} from 'graphql';
import { isArray, isPlainObject } from '../engine/values/objects.js';
import { nameNode } from '../language/nodes.js';
import { nodeOf } from './written-arguments.js';

// Servers round a number in JSON variables as JavaScript does. In the query's text it stays whole.

/** A literal with more digits than a JavaScript number holds. */
export class LongNumber {
  constructor(readonly node: ValueNode) {}
}

export function hasLongNumber(value: unknown): boolean {
  if (value instanceof LongNumber) return true;
  if (isArray(value)) return value.some(hasLongNumber);
  return isPlainObject(value) && Object.values(value).some(hasLongNumber);
}

export function literalOf(value: unknown, type: GraphQLInputType | undefined): ValueNode {
  const named = getNamedType(type);
  if (value instanceof LongNumber) return value.node;
  if (isArray(value))
    return { kind: Kind.LIST, values: value.map((item) => literalOf(item, type)) };
  if (isEnumType(named) && typeof value === 'string') return { kind: Kind.ENUM, value };
  if (!isPlainObject(value)) return nodeOf(value) ?? { kind: Kind.STRING, value: String(value) };

  const known = isInputObjectType(named) ? named.getFields() : {};
  const fields = Object.entries(value).map(([name, inner]) => {
    // Inside a JSON value a key may be any text, which must not become part of the query.
    if (!/^[_A-Za-z]\w*$/.test(name)) {
      throw new Error('A JSON argument has both a long number and a key that is no GraphQL name.');
    }
    const literal = literalOf(inner, known[name]?.type);
    return { kind: Kind.OBJECT_FIELD, name: nameNode(name), value: literal } as const;
  });
  return { kind: Kind.OBJECT, fields };
}

/** The document with literals in place of some of its variables. */
export function withLiterals(
  document: DocumentNode,
  literals: ReadonlyMap<string, ValueNode>,
): DocumentNode {
  return visit(document, {
    VariableDefinition: ({ variable }) => (literals.has(variable.name.value) ? null : undefined),
    Variable: { leave: ({ name }) => literals.get(name.value) },
  });
}
