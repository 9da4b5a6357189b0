import { upstreamRecordOf, type Field } from '@graphql-join/language';
import { isObjectType, type GraphQLNamedType, type GraphQLSchema } from 'graphql';
import { memoize } from '../memoize.js';
import { type Words, wordsOf } from './words.js';

// A schema with no record of its upstreams counts as one upstream, with no name and no prefix.

export function upstreamOfType(schema: GraphQLSchema, type: GraphQLNamedType): string | undefined {
  return upstreamRecordOf(schema).get(type.name)?.name;
}

export function upstreamOfRootField(schema: GraphQLSchema, field: Field): string | undefined {
  return upstreamRecordOf(schema).get(`${schema.getQueryType()?.name}.${field.name}`)?.name;
}

/** A type's name less its upstream's prefix: `product` for `ShopProduct`. */
export function bareTypeName(schema: GraphQLSchema, type: GraphQLNamedType): Words {
  const upstream = upstreamOfType(schema, type) ?? '';
  return without([prefixesOf(schema).types.get(upstream), upstream], type.name);
}

/** A root field's name less its upstream's prefix: `products` for `shop_products`. */
export function bareRootName(schema: GraphQLSchema, field: Field): Words {
  const upstream = upstreamOfRootField(schema, field) ?? '';
  const { types, rootFields } = prefixesOf(schema);
  return without([rootFields.get(upstream), types.get(upstream), upstream], field.name);
}

function without(prefixes: readonly (string | undefined)[], name: string): Words {
  const words = wordsOf(name);
  const prefix = prefixes
    .map((each = '') => wordsOf(each))
    .find((start) => start.length > 0 && start.every((word, at) => word === words[at]));
  return prefix && prefix.length < words.length ? words.slice(prefix.length) : words;
}

/** By upstream, the first word of all its types, and the `shop_` of all its root fields. */
const prefixesOf = memoize((schema: GraphQLSchema) => {
  const types = Object.values(schema.getTypeMap()).filter(isObjectType);
  const rootFields = Object.values(schema.getQueryType()?.getFields() ?? {});
  return {
    types: sharedStarts(types.map((type) => [upstreamOfType(schema, type), wordsOf(type.name)[0]])),
    rootFields: sharedStarts(
      rootFields.map((field) => [
        upstreamOfRootField(schema, field),
        /^\w+?_/.exec(field.name)?.[0],
      ]),
    ),
  };
});

function sharedStarts(
  starts: readonly [upstream: string | undefined, start: string | undefined][],
): Map<string, string> {
  const shared = new Map<string, string>();
  for (const upstream of new Set(starts.map(([name]) => name))) {
    const [first, ...others] = starts.filter(([name]) => name === upstream).map((pair) => pair[1]);
    const isShared = others.length > 0 && others.every((start) => start === first);
    if (upstream && first && isShared) shared.set(upstream, first);
  }
  return shared;
}
