import {
  Kind,
  print,
  specifiedScalarTypes,
  valueFromAST,
  type ConstValueNode,
  type InputValueDefinitionNode,
  type TypeNode,
} from 'graphql';
import { isRequired, namedTypeOf, type Definitions, type PublishedType } from './definitions.js';
import { withDeprecationAsNote, withNote } from './notes.js';

type Types = Definitions['types'];

/** Mends the arguments and input fields that graphql-js would refuse, or could not print. */
export function mendInputs({ types, directives }: Definitions): void {
  const mend = (node: InputValueDefinitionNode, owner?: string): InputValueDefinitionNode => {
    const { defaultValue, type } = node;
    if (!defaultValue) {
      // No value can hold itself without end, but the rest of the schema is of use.
      if (owner && isNeeded(type) && leadsTo(owner, type, types, isNeeded)) return asOptional(node);
      return isRequired(node) ? withDeprecationAsNote(node) : node;
    }
    // graphql-js overflows the stack on a default that needs the type which holds it.
    const isCircular = owner && hasObject(defaultValue) && leadsTo(owner, type, types);
    if (!isCircular && fits(defaultValue, type, types)) return node;
    return withDefaultAsNote(node, print(defaultValue));
  };
  const mendArguments = <Node extends { arguments?: readonly InputValueDefinitionNode[] }>(
    node: Node,
  ): Node =>
    node.arguments?.length
      ? { ...node, arguments: node.arguments.map((each) => mend(each)) }
      : node;

  for (const [name, type] of types) {
    type.inputFields = type.inputFields.map((field) => mend(field, name));
    if (type.inputFields.some((field) => field.defaultValue ?? isRequired(field))) {
      type.directives = type.directives.filter((each) => each.name.value !== 'oneOf');
    }
  }
  for (const type of types.values()) type.fields = type.fields.map(mendArguments);
  for (const [name, directive] of directives) directives.set(name, mendArguments(directive));
}

/** When the input is left out, the upstream applies the default itself. */
export function withDefaultAsNote(
  node: InputValueDefinitionNode,
  text: string,
): InputValueDefinitionNode {
  return withNote(asOptional(node), `Default: \`${text}\``);
}

export function asOptional(node: InputValueDefinitionNode): InputValueDefinitionNode {
  const type = node.type.kind === Kind.NON_NULL_TYPE ? node.type.type : node.type;
  return { ...node, type, defaultValue: undefined };
}

/** Whether a default is of its type, and can be printed: `JSON = {}` breaks introspection. */
function fits(value: ConstValueNode, type: TypeNode, types: Types): boolean {
  if (value.kind === Kind.NULL) return type.kind !== Kind.NON_NULL_TYPE;
  if (type.kind === Kind.NON_NULL_TYPE) return fits(value, type.type, types);
  if (type.kind === Kind.LIST_TYPE) {
    const items = value.kind === Kind.LIST ? value.values : [value];
    return items.every((item) => fits(item, type.type, types));
  }
  const isNumber = value.kind === Kind.INT || value.kind === Kind.FLOAT;
  if (isNumber && !Number.isFinite(Number(value.value))) return false;

  const named = types.get(type.name.value);
  if (!named) {
    const builtIn = specifiedScalarTypes.find(({ name }) => name === type.name.value);
    return builtIn !== undefined && valueFromAST(value, builtIn) !== undefined;
  }
  if (named.kind === Kind.INPUT_OBJECT_TYPE_DEFINITION) return fitsObject(value, named, types);
  if (named.kind === Kind.ENUM_TYPE_DEFINITION) {
    return value.kind === Kind.ENUM && named.values.some(({ name }) => name.value === value.value);
  }
  return value.kind !== Kind.OBJECT && value.kind !== Kind.LIST;
}

function fitsObject(value: ConstValueNode, type: PublishedType, types: Types): boolean {
  if (value.kind !== Kind.OBJECT) return false;
  const isOneOf = type.directives.some(({ name }) => name.value === 'oneOf');
  if (isOneOf && value.fields.length !== 1) return false;
  const given = new Map(value.fields.map((field) => [field.name.value, field.value]));
  const allFit = type.inputFields.every((field) => {
    const inner = given.get(field.name.value);
    given.delete(field.name.value);
    return inner ? fits(inner, field.type, types) : !isRequired(field);
  });
  return allFit && given.size === 0;
}

function hasObject(value: ConstValueNode): boolean {
  return value.kind === Kind.LIST ? value.values.some(hasObject) : value.kind === Kind.OBJECT;
}

/** Neither null nor an empty list can stand for it. */
function isNeeded(type: TypeNode): boolean {
  return type.kind === Kind.NON_NULL_TYPE && type.type.kind === Kind.NAMED_TYPE;
}

function leadsTo(
  owner: string,
  from: TypeNode,
  types: Types,
  follows: (type: TypeNode) => boolean = () => true,
): boolean {
  const reached = new Set([namedTypeOf(from).name.value]);
  for (const name of reached) {
    for (const { type } of types.get(name)?.inputFields ?? []) {
      if (follows(type)) reached.add(namedTypeOf(type).name.value);
    }
  }
  return reached.has(owner);
}
