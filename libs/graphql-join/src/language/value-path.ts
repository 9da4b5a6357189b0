import {
  GraphQLList,
  GraphQLNonNull,
  TypeNameMetaFieldDef,
  getNamedType,
  getNullableType,
  isAbstractType,
  isInterfaceType,
  isIntrospectionType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  isRequiredArgument,
  type FieldNode,
  type GraphQLArgument,
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLLeafType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
  type GraphQLType,
} from 'graphql';

export type Field = GraphQLField<unknown, unknown>;
export type Input = GraphQLArgument | GraphQLInputField;

/** The fields that lead from an object to a scalar or an enum. */
export interface ValuePath {
  readonly steps: readonly FieldNode[];
  /** The type of the whole path: a list if any step is, and nullable if any step is. */
  readonly type: GraphQLOutputType;
  readonly leafType: GraphQLLeafType;
  readonly isList: boolean;
}

/** The fields of an object type or an interface. Other types have none. */
export function fieldsOf(
  type: GraphQLNamedType | null | undefined,
): Readonly<Record<string, Field>> {
  return isObjectType(type) || isInterfaceType(type) ? type.getFields() : NO_FIELDS;
}

const NO_FIELDS: Record<string, Field> = {};
Object.setPrototypeOf(NO_FIELDS, null);

export function fieldOf(
  type: GraphQLNamedType | null | undefined,
  name: string,
): Field | undefined {
  return name === '__typename' ? TypeNameMetaFieldDef : fieldsOf(type)[name];
}

export function objectTypesOf(
  schema: GraphQLSchema,
  type: GraphQLCompositeType,
): readonly GraphQLObjectType[] {
  return isAbstractType(type) ? schema.getPossibleTypes(type) : [type];
}

export function isRootType(schema: GraphQLSchema, type: GraphQLNamedType | undefined): boolean {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  return type !== undefined && roots.some((root) => root === type);
}

/** The types that a join can be declared on. */
export function parentTypeNames(schema: GraphQLSchema): string[] {
  return Object.values(schema.getTypeMap())
    .filter((type) => (isObjectType(type) || isInterfaceType(type)) && !isIntrospectionType(type))
    .map(({ name }) => name);
}

/** The fields of a type that can be keys or variables as they are. */
export function keyFieldsOf(type: GraphQLNamedType | undefined): Field[] {
  return Object.values(fieldsOf(type)).filter(
    (field) => isLeafType(getNamedType(field.type)) && !field.args.some(isRequiredArgument),
  );
}

export function isList(type: GraphQLType): boolean {
  return isListType(getNullableType(type));
}

/** The path along `fields`, which `steps` select, if it ends at a scalar or an enum. */
export function valuePath(
  steps: readonly FieldNode[],
  fields: readonly Field[],
): ValuePath | undefined {
  const type = typeAlong(fields);
  const leafType = getNamedType(type);
  return isLeafType(leafType) ? { steps, type, leafType, isList: isList(type) } : undefined;
}

/** The type of a whole path: as many lists deep as its fields are, and nullable if any of them is. */
export function typeAlong(fields: readonly Field[]): GraphQLOutputType {
  return fields.map((field) => field.type).reduceRight((inner, outer) => nest(outer, inner));
}

/** `outer`, with `inner` in place of its named type. */
export function nest(outer: GraphQLOutputType, inner: GraphQLOutputType): GraphQLOutputType {
  const nullable = getNullableType(outer);
  if (!isListType(nullable)) return isNonNullType(outer) ? inner : getNullableType(inner);
  const list = new GraphQLList(nest(nullable.ofType, inner));
  return isNonNullType(outer) ? new GraphQLNonNull(list) : list;
}

export function listDepthOf(type: GraphQLType): number {
  const nullable = getNullableType(type);
  return isListType(nullable) ? 1 + listDepthOf(nullable.ofType) : 0;
}
