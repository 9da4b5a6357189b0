import { defaultFieldResolver, type GraphQLSchema } from 'graphql';
import { rootInfo } from '../engine/root-info.js';
import type { Enhance, InProcessUpstream } from '../engine/upstream.js';
import { firstError, listDepthOf, settle } from '../engine/values.js';
import { fieldsOf } from '../language/value-path.js';

/** A join calls the root field's own resolver, and the executor resolves the rows that it gives. */
export function inProcessUpstream(
  name: string,
  schema: GraphQLSchema,
  enhance?: Enhance,
): InProcessUpstream {
  const rootFields = fieldsOf(schema.getQueryType());
  return {
    kind: 'in-process',
    name,
    schema,
    enhance,
    lookupsPerCall: 1,
    async fetch(call, [args = {}]) {
      const { field } = call.subquery.root;
      const resolve = rootFields[field.name]?.resolve ?? defaultFieldResolver;
      const info = rootInfo(call, args);
      const listDepth = listDepthOf(field.type);
      const value = await settle(resolve(info.rootValue, args, call.context, info), listDepth);
      const error = firstError(value, listDepth);
      return { values: [value], errors: error ? [error] : [] };
    },
  };
}
