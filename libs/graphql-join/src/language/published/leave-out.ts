import {
  DirectiveLocation,
  Kind,
  introspectionTypes,
  specifiedScalarTypes,
  type InputValueDefinitionNode,
  type NameNode,
  type TypeNode,
} from 'graphql';
import { isRequired, namedTypeOf, type Definitions, type PublishedType } from './definitions.js';

const NAME = /^(?!__)[_a-zA-Z]\w*$/;
const NO_ENUM_VALUES = new Set(['true', 'false', 'null']);
const META_FIELDS = new Set(['__typename', '__schema', '__type']);
const LOCATIONS = new Set<string>(Object.values(DirectiveLocation));
const BUILT_IN = new Set([...specifiedScalarTypes, ...introspectionTypes].map(({ name }) => name));

interface Element {
  readonly name: NameNode;
  readonly type?: TypeNode;
  readonly arguments?: readonly InputValueDefinitionNode[];
}

/**
 * Takes out what no schema of graphql-js may hold, and says what: illegal names, empty types, and
 * what needs one of those. What is taken out may leave more to take, so call it until it says nothing.
 */
export function leaveOutIllegal({ types, directives }: Definitions): string[] {
  const omissions: string[] = [];
  const exists = ({ value }: NameNode): boolean => types.has(value) || BUILT_IN.has(value);

  const faultOf = (element: Element): string | undefined => {
    if (!NAME.test(element.name.value)) return 'an illegal name';
    const type = element.type && namedTypeOf(element.type).name;
    if (type && !exists(type)) return `it needs ${type.value}`;
    return faultOfRequired(element.arguments);
  };
  const faultOfRequired = (
    inputs: readonly InputValueDefinitionNode[] = [],
  ): string | undefined => {
    const needed = inputs.find((input) => isRequired(input) && faultOf(input));
    return needed && `it needs "${needed.name.value}"`;
  };
  const keeps = (coordinate: string, fault: string | undefined): boolean => {
    if (fault) omissions.push(`${coordinate} (${fault})`);
    return !fault;
  };
  const legal = <Node extends Element>(owner: string, nodes: readonly Node[]): Node[] =>
    nodes
      .filter(({ name }) => !META_FIELDS.has(name.value))
      .filter((node) => keeps(`${owner}.${node.name.value}`, faultOf(node)))
      .map((node) => withLegalArguments(`${owner}.${node.name.value}`, node));
  const withLegalArguments = <Node extends Element>(coordinate: string, node: Node): Node =>
    node.arguments?.some(faultOf)
      ? { ...node, arguments: legal(coordinate, node.arguments) }
      : node;

  for (const name of BUILT_IN) types.delete(name);
  for (const [name, type] of types) {
    const fault = faultOf(type) ?? faultOfRequired(type.inputFields);
    if (!fault) {
      type.fields = legal(name, type.fields);
      type.inputFields = legal(name, type.inputFields);
      type.values = legal(name, type.values).filter(
        ({ name: { value } }) =>
          !NO_ENUM_VALUES.has(value) || keeps(`${name}.${value}`, 'an illegal name'),
      );
      type.interfaces = type.interfaces.filter((each) => exists(each.name));
      type.members = type.members.filter((each) => exists(each.name));
    }
    if (!keeps(name, fault ?? (isEmpty(type) ? 'it is empty' : undefined))) types.delete(name);
  }
  for (const [name, directive] of directives) {
    const locations = directive.locations.filter(({ value }) => LOCATIONS.has(value));
    const fault = locations.length ? faultOf(directive) : 'it has no known location';
    if (!keeps(`@${name}`, fault)) directives.delete(name);
    else directives.set(name, withLegalArguments(`@${name}`, { ...directive, locations }));
  }
  return omissions;
}

function isEmpty({ kind, fields, inputFields, values, members }: PublishedType): boolean {
  const size = fields.length + inputFields.length + values.length + members.length;
  return size === 0 && kind !== Kind.SCALAR_TYPE_DEFINITION;
}
