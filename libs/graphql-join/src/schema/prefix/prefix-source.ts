import {
  OperationTypeNode,
  defaultFieldResolver,
  defaultTypeResolver,
  isAbstractType,
  isIntrospectionType,
  isObjectType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from 'graphql';
import type { Resolver } from '../../engine/fetch/upstream.js';
import { operationOf, rootNamesOf } from '../../engine/resolvers/rebuild-schema.js';
import { andThen } from '../../engine/values/maybe-promise.js';
import { mapValues } from '../../engine/values/objects.js';
import type { Field } from '../../language/join.js';
import { fieldsOf } from '../../language/value-path.js';
import type { Source } from '../sources.js';
import { prefixSchema, typePrefixer, type Prefix } from './prefix-schema.js';
import { Unprefixer } from './unprefixer.js';

/** The upstream under other names. It is still asked in its own, and its rows pass untouched. */
export function prefixSource(source: Source, prefix: Prefix | undefined): Source {
  if (!prefix?.types && !prefix?.rootFields) return source;
  const { schema: own, send } = source;
  const schema = prefixSchema(own, prefix);
  const unprefixer = new Unprefixer(own, prefix);
  if (!send) {
    keepOwnNames(own, schema, prefix, unprefixer);
    return { ...source, schema };
  }
  return {
    ...source,
    schema,
    prefixed: typePrefixer(own, prefix),
    send: (request, ...rest) =>
      send({ ...request, document: unprefixer.document(request.document) }, ...rest),
  };
}

/** Resolvers pick columns and check access by the names in `info`, so those stay their own. */
function keepOwnNames(
  own: GraphQLSchema,
  prefixed: GraphQLSchema,
  prefix: Prefix,
  unprefixer: Unprefixer,
): void {
  const nameOf = typePrefixer(own, prefix);
  for (const type of Object.values(own.getTypeMap())) {
    const copy = prefixed.getType(nameOf(type.name));
    if (isAbstractType(type) && isAbstractType(copy)) {
      const resolveType = type.resolveType ?? defaultTypeResolver;
      copy.resolveType = (value, context, info) =>
        andThen(
          resolveType(value, context, { ...info, schema: own }, type),
          (name) => name && nameOf(name),
        );
    }
    const operation = operationOf(rootNamesOf(own), type.name);
    if (!isObjectType(type) || isIntrospectionType(type) || !(operation ?? prefix.types)) continue;

    for (const field of Object.values(fieldsOf(type))) {
      const target = fieldsOf(copy)[(operation ? (prefix.rootFields ?? '') : '') + field.name];
      if (!target || !(operation ?? field.resolve)) continue;
      const ownInfo = infoTranslator(own, type, field, unprefixer);
      const translated =
        (resolve: Resolver = defaultFieldResolver): Resolver =>
        (parent, args, context, info) =>
          resolve(parent, args, context, ownInfo(info));
      target.resolve = translated(field.resolve);
      if (operation === OperationTypeNode.SUBSCRIPTION)
        target.subscribe = translated(field.subscribe);
    }
  }
}

type Document = Pick<GraphQLResolveInfo, 'fieldNodes' | 'fragments' | 'operation'>;

function infoTranslator(
  schema: GraphQLSchema,
  parentType: GraphQLObjectType,
  { name: fieldName, type: returnType }: Field,
  unprefixer: Unprefixer,
): (info: GraphQLResolveInfo) => GraphQLResolveInfo {
  // The rows of one list come one after another, with the same nodes.
  let last: { given: Document; own: Document } | undefined;
  return (info) => {
    if (last?.given.fieldNodes !== info.fieldNodes || last.given.fragments !== info.fragments) {
      const { fieldNodes, fragments, operation } = info;
      const own = {
        fieldNodes: fieldNodes.map((node) => unprefixer.field(node, parentType)),
        fragments: mapValues(fragments, (fragment) => unprefixer.fragment(fragment)),
        operation: unprefixer.operation(operation),
      };
      last = { given: { fieldNodes, fragments, operation }, own };
    }
    const { fieldNodes, fragments, operation } = last.own;
    return { ...info, schema, parentType, fieldName, returnType, fieldNodes, fragments, operation };
  };
}
