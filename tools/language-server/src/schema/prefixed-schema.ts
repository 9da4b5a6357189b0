import { fieldsOf } from '@graphql-join/language';
import { prefixSchema } from '@graphql-join/schema';
import type { GraphQLSchema } from 'graphql';
import { memoize } from '../memoize.js';
import type { Site } from '../source/site.js';

const lastPrefixed = memoize<GraphQLSchema, { key?: string; schema?: GraphQLSchema }>(() => ({}));

/** The schema of an app's only upstream under the names that its `prefix` gives, if it lacks them. */
export function withPrefix(schema: GraphQLSchema, sites: readonly Site[]): GraphQLSchema {
  const [upstream, another] = sites.flatMap((site) => site.upstreams);
  if (!upstream || another) return schema;
  const missing = (option: string, names: object): string | undefined => {
    const text = upstream.prefix.find(({ key }) => key.text === option)?.value?.text ?? '';
    return Object.keys(names).every((name) => !name.startsWith(text)) ? text : undefined;
  };
  const prefix = {
    types: missing('types', schema.getTypeMap()),
    rootFields: missing('rootFields', fieldsOf(schema.getQueryType())),
  };
  if (!prefix.types && !prefix.rootFields) return schema;

  const last = lastPrefixed(schema);
  const key = JSON.stringify(prefix);
  try {
    if (last.key !== key) Object.assign(last, { schema: prefixSchema(schema, prefix), key });
  } catch {
    // The prefix makes no valid names, which is reported where it is written.
    return schema;
  }
  return last.schema ?? schema;
}
