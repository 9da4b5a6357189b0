import { inspect } from 'node:util';
import type { Transform } from '@graphql-tools/delegate';
import type { GraphQLSchema } from 'graphql';
import { defaultOf } from '../../language/graphql-versions.js';
import type { Input } from '../../language/value-path.js';
import { inputsOf } from '../inputs-of.js';
import { toWire } from '../wire-values.js';

// By name, since the app may have its own copy of @graphql-tools/wrap.

const REWRITES_NAMES = new Set([
  'RenameInputObjectFields',
  'RenameInterfaceFields',
  'RenameObjectFieldArguments',
  'RenameObjectFields',
  'RenameRootFields',
  'RenameRootTypes',
  'RenameTypes',
  'FilterInputObjectFields',
  'WrapFields',
  'WrapType',
]);

/** These rewrite only names too, unless they are given a function for the request's nodes. */
const TAKES_NODE_FUNCTIONS = /^Transform(Root|Object|Interface|InputObject)Fields$/;

/**
 * Whether a transform is right for a request with several root fields under aliases. Others find the
 * root field by its name (`HoistField`, `WrapQuery`, `TransformQuery`), convert a variable once for
 * each use (`MapLeafValues`, `TransformEnumValues`), or may read `delegationContext.args`.
 */
export function takesWholeRequests(transform: Transform): boolean {
  if (!transform.transformRequest && !transform.transformResult) return true;
  const name = transform.constructor?.name;
  if (!TAKES_NODE_FUNCTIONS.test(name)) return REWRITES_NAMES.has(name);
  return Object.entries(transform).every(
    ([key, value]) => !key.endsWith('NodeTransformer') || !value,
  );
}

/** A default that a transform gives is not the upstream's to apply, so it has to be sent. */
export function changesDefaults(original: GraphQLSchema, transformed: GraphQLSchema): boolean {
  const unmatched = new Map<string, number>();
  for (const text of defaultsOf(original)) unmatched.set(text, (unmatched.get(text) ?? 0) + 1);
  // Names may have changed, so the values are counted.
  return defaultsOf(transformed).some((text) => {
    const left = unmatched.get(text) ?? 0;
    unmatched.set(text, left - 1);
    return left === 0;
  });
}

function defaultsOf(schema: GraphQLSchema): string[] {
  return inputsOf(schema)
    .filter((input) => defaultOf(input) !== undefined)
    .map((input) => inspect(wireDefaultOf(input), { depth: null }));
}

function wireDefaultOf(input: Input): unknown {
  const defaultValue = defaultOf(input);
  try {
    return toWire(defaultValue, input.type);
  } catch {
    // `makeExecutableSchema` leaves a default in that form already.
    return defaultValue;
  }
}
