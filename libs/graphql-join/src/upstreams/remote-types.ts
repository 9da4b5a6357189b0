import {
  GraphQLEnumType,
  GraphQLInterfaceType,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLUnionType,
  Kind,
  defaultFieldResolver,
  isAbstractType,
  isEnumType,
  isInterfaceType,
  isObjectType,
  isScalarType,
  isUnionType,
  valueFromASTUntyped,
  type GraphQLNamedType,
  type GraphQLScalarLiteralParser,
  type GraphQLTypeResolver,
} from 'graphql';
import { scalarConfigOf } from '../language/graphql-versions.js';
import type { Resolver } from '../engine/fetch/upstream.js';
import { REMOTE_MARKER } from '../engine/plan/target.js';
import { badReply } from '../engine/values/error-codes.js';
import { isObject, mapValues } from '../engine/values/objects.js';
import { responseResolver, unknownMember, type MergedLeaf } from './response-fields.js';

export interface RemoteTypeContext {
  readonly upstream: string;
  /** The merged schema's name for a type that the upstream names in `__typename`. */
  readonly nameOf: (typeName: string) => string;
  readonly merged: MergedLeaf;
}

/** A remote upstream's type as it goes into the merged schema. Object types then need `readFromReplies`. */
export function remoteType(type: GraphQLNamedType, context: RemoteTypeContext): GraphQLNamedType {
  if (isInterfaceType(type)) {
    return new GraphQLInterfaceType({
      ...type.toConfig(),
      resolveType: typeResolver(type.name, context),
    });
  }
  if (isUnionType(type)) {
    return new GraphQLUnionType({
      ...type.toConfig(),
      resolveType: typeResolver(type.name, context),
    });
  }
  if (isEnumType(type)) {
    const config = type.toConfig();
    const values = mapValues(config.values, (value, name) => ({ ...value, value: name }));
    return new GraphQLEnumType({ ...config, values });
  }
  if (!isScalarType(type)) return type;
  const asItIs = (value: unknown): unknown => value;
  return new GraphQLScalarType({
    ...scalarConfigOf(type),
    serialize: asItIs,
    parseValue: asItIs,
    parseLiteral,
  });
}

/** Has the merged schema's own copy of a remote object type read its values from replies. */
export function readFromReplies(
  type: GraphQLObjectType,
  { upstream, merged }: RemoteTypeContext,
): void {
  type.isTypeOf = undefined;
  for (const field of Object.values(type.getFields()))
    field.resolve = responseResolver(upstream, field.type, merged);
}

/** A copy of an in-process object type that can also read the objects of remote upstreams. */
export function sharedType(type: GraphQLObjectType, context: RemoteTypeContext): GraphQLObjectType {
  const isRemote = (object: unknown): boolean => isObject(object) && REMOTE_MARKER in object;
  const { isTypeOf, ...config } = type.toConfig();
  const fields = mapValues(config.fields, (field) => {
    const local: Resolver = field.resolve ?? defaultFieldResolver;
    const remote = responseResolver(context.upstream, field.type, context.merged);
    const resolve: Resolver = (object, ...rest) =>
      (isRemote(object) ? remote : local)(object, ...rest);
    return { ...field, resolve };
  });
  return new GraphQLObjectType<unknown, unknown>({
    ...config,
    fields,
    isTypeOf: isTypeOf && ((object, ...rest) => isRemote(object) || isTypeOf(object, ...rest)),
  });
}

function typeResolver(
  typeName: string,
  { upstream, nameOf }: RemoteTypeContext,
): GraphQLTypeResolver<unknown, unknown> {
  return (object, _context, { schema }) => {
    if (!isObject(object) || typeof object.__typename !== 'string')
      throw badReply(upstream, 'an object does not say its type');
    const name = nameOf(object.__typename);
    const type = schema.getType(name);
    const abstractType = schema.getType(typeName);
    // A later transform may have renamed both.
    if (!isAbstractType(abstractType)) return name;
    if (isObjectType(type) && schema.isSubType(abstractType, type)) return name;
    throw unknownMember(upstream, typeName);
  };
}

// A `bigint` column's literal would be rounded as a number, and so ask for another row.
const parseLiteral: GraphQLScalarLiteralParser<unknown> = (node, variables) =>
  node.kind === Kind.INT && !Number.isSafeInteger(Number(node.value))
    ? node.value
    : valueFromASTUntyped(node, variables);
