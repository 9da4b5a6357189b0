import { defaultFieldResolver, type GraphQLSchema } from 'graphql';
import { rootInfo } from '../engine/fetch/root-info.js';
import type { GuardRootField, InProcessUpstream } from '../engine/fetch/upstream.js';
import { firstError, listDepthOf, settle } from '../engine/values/nested-lists.js';
import { copyOf, mapValues } from '../engine/values/objects.js';
import { fieldsOf } from '../language/value-path.js';

/** A join calls the root field's own resolver, and the executor resolves the rows that it gives. */
export function inProcessUpstream(
  name: string,
  schema: GraphQLSchema,
  guard?: GuardRootField,
): InProcessUpstream {
  const rootFields = fieldsOf(schema.getQueryType());
  return {
    kind: 'in-process',
    name,
    schema,
    guard,
    lookupsPerCall: 1,
    async fetch(call, [given = {}]) {
      // A resolver may change its arguments, and default values are shared by all requests.
      const args = mapValues(given, copyOf);
      const { field } = call.subquery.root;
      const resolve = rootFields[field.name]?.resolve ?? defaultFieldResolver;
      const whole = rootInfo(call, args);
      const info = call.filters?.withoutFailed(whole) ?? whole;
      const listDepth = listDepthOf(field.type);
      const value = await settle(resolve(info.rootValue, args, call.context, info), listDepth);
      const error = firstError(value, listDepth);
      return { values: [value], errors: error ? [error] : [] };
    },
  };
}
