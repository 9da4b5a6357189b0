import { IS_GRAPHQL_17 } from '../graphql-versions.js';
import {
  GraphQLError,
  Kind,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  print,
  specifiedDirectives,
  specifiedScalarTypes,
  type ASTNode,
  type ConstDirectiveNode,
  type DirectiveDefinitionNode,
  type DocumentNode,
  type EnumValueDefinitionNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  type NameNode,
  type NamedTypeNode,
  type OperationTypeDefinitionNode,
  type SchemaDefinitionNode,
  type SchemaExtensionNode,
  type StringValueNode,
  type TypeDefinitionNode,
  type TypeExtensionNode,
  type TypeNode,
} from 'graphql';

/** A type with its extensions. Lists that its kind does not have are empty. */
export interface PublishedType {
  readonly kind: TypeDefinitionNode['kind'];
  readonly name: NameNode;
  description?: StringValueNode;
  directives: ConstDirectiveNode[];
  interfaces: NamedTypeNode[];
  fields: FieldDefinitionNode[];
  inputFields: InputValueDefinitionNode[];
  values: EnumValueDefinitionNode[];
  members: NamedTypeNode[];
}

/** What a server published, with each name defined once. Mending changes it in place. */
export interface Definitions {
  readonly types: Map<string, PublishedType>;
  readonly directives: Map<string, DirectiveDefinitionNode>;
  readonly schemaNodes: (SchemaDefinitionNode | SchemaExtensionNode)[];
  /** Names that were defined twice, in ways that disagree. The later one is kept. */
  readonly conflicts: GraphQLError[];
}

// graphql 17 will not execute on a schema that declares @defer or @stream.
const BUILT_IN_DIRECTIVES = new Set([
  ...specifiedDirectives.map(({ name }) => name),
  ...(IS_GRAPHQL_17 ? ['defer', 'stream'] : []),
]);
const BUILT_IN_SCALARS = new Set(specifiedScalarTypes.map(({ name }) => name));

/**
 * An extension needs no definition, as a subgraph extends another's entities. graphql-js's own
 * directives and scalars take the place of a server's.
 */
export function collectDefinitions(documents: readonly DocumentNode[]): Definitions {
  const all: Definitions = {
    types: new Map(),
    directives: new Map(),
    schemaNodes: [],
    conflicts: [],
  };
  for (const node of documents.flatMap(({ definitions }) => definitions)) {
    if (isTypeDefinitionNode(node) || isTypeExtensionNode(node)) {
      if (!BUILT_IN_SCALARS.has(node.name.value)) addType(all, node);
    } else if (node.kind === Kind.DIRECTIVE_DEFINITION) {
      if (!BUILT_IN_DIRECTIVES.has(node.name.value)) all.directives.set(node.name.value, node);
    } else if (node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION) {
      all.schemaNodes.push(node);
    }
  }
  for (const [name, type] of all.types) {
    const distinct = <Node extends Named>(nodes: Node[]): Node[] =>
      withoutRepeats(nodes, name, all.conflicts);
    type.interfaces = distinct(type.interfaces);
    type.fields = distinct(type.fields);
    type.inputFields = distinct(type.inputFields);
    type.values = distinct(type.values);
    type.members = distinct(type.members);
  }
  return all;
}

export function emptyType(kind: PublishedType['kind'], name: NameNode): PublishedType {
  const lists = { interfaces: [], fields: [], inputFields: [], values: [], members: [] };
  return { kind, name, directives: [], ...lists };
}

function addType(all: Definitions, node: TypeDefinitionNode | TypeExtensionNode): void {
  const name = node.name.value;
  // Each kind of extension is named after its kind of definition.
  const kind = node.kind.replace('Extension', 'Definition') as PublishedType['kind'];
  let type = all.types.get(name);
  if (type && type.kind !== kind) {
    all.conflicts.push(conflict(`"${name}" is defined as two kinds of type.`, node.name));
  }
  if (type?.kind !== kind) all.types.set(name, (type = emptyType(kind, node.name)));

  if ('description' in node) type.description ??= node.description;
  type.directives = type.directives.concat(node.directives ?? []);
  if ('interfaces' in node) type.interfaces = type.interfaces.concat(node.interfaces ?? []);
  if ('values' in node) type.values = type.values.concat(node.values ?? []);
  if ('types' in node) type.members = type.members.concat(node.types ?? []);
  for (const field of ('fields' in node && node.fields) || []) {
    if (field.kind === Kind.FIELD_DEFINITION) type.fields.push(field);
    else type.inputFields.push(field);
  }
}

type Named = ASTNode & { readonly name: NameNode; readonly type?: TypeNode };

function withoutRepeats<Node extends Named>(
  nodes: Node[],
  owner: string,
  conflicts: GraphQLError[],
): Node[] {
  if (nodes.length < 2) return nodes;
  const byName = new Map<string, Node>();
  for (const node of nodes) {
    const earlier = byName.get(node.name.value)?.type;
    if (earlier && node.type && print(earlier) !== print(node.type)) {
      const types = `"${print(earlier)}" and as "${print(node.type)}"`;
      conflicts.push(conflict(`"${owner}.${node.name.value}" is defined as ${types}.`, node));
    }
    byName.set(node.name.value, node);
  }
  return [...byName.values()];
}

function conflict(message: string, nodes: ASTNode): GraphQLError {
  return new GraphQLError(message, { nodes });
}

export function namedTypeOf(type: TypeNode): NamedTypeNode {
  return type.kind === Kind.NAMED_TYPE ? type : namedTypeOf(type.type);
}

export function isRequired({ type, defaultValue }: InputValueDefinitionNode): boolean {
  return type.kind === Kind.NON_NULL_TYPE && !defaultValue;
}

export function toDocument({ types, directives, schemaNodes }: Definitions): DocumentNode {
  const isKept = ({ type }: OperationTypeDefinitionNode): boolean => types.has(type.name.value);
  const schema = schemaNodes.map((node) => ({
    ...node,
    operationTypes: node.operationTypes?.filter(isKept) ?? [],
  }));
  const definitions = [...schema, ...directives.values(), ...[...types.values()].map(toNode)];
  return { kind: Kind.DOCUMENT, definitions };
}

function toNode(type: PublishedType): TypeDefinitionNode {
  const { kind, name, description, directives } = type;
  const heading = { name, description, directives, loc: name.loc };
  switch (kind) {
    case Kind.SCALAR_TYPE_DEFINITION:
      return { kind, ...heading };
    case Kind.ENUM_TYPE_DEFINITION:
      return { kind, ...heading, values: type.values };
    case Kind.UNION_TYPE_DEFINITION:
      return { kind, ...heading, types: type.members };
    case Kind.INPUT_OBJECT_TYPE_DEFINITION:
      return { kind, ...heading, fields: type.inputFields };
    default:
      return { kind, ...heading, interfaces: type.interfaces, fields: type.fields };
  }
}
