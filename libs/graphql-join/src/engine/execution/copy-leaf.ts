import {
  GraphQLBoolean,
  GraphQLFloat,
  GraphQLID,
  GraphQLInt,
  GraphQLString,
  isEnumType,
  type GraphQLLeafType,
} from 'graphql';
import { isPromise } from '../values/maybe-promise.js';
import { isUnobserved } from './unobserved.js';

/** Gives a value as the response is to have it, or undefined if the executor has to see to it. */
export type Copy = (value: unknown) => unknown;

export const refuse: Copy = () => undefined;

const copyString: Copy = (value) => (typeof value === 'string' ? value : undefined);

// Only the values that a scalar would leave as they are.
const SPECIFIED = new Map<GraphQLLeafType, Copy>([
  [GraphQLString, copyString],
  [GraphQLID, copyString],
  [GraphQLInt, (value) => (typeof value === 'number' && (value | 0) === value ? value : undefined)],
  [GraphQLFloat, (value) => (Number.isFinite(value) ? value : undefined)],
  [GraphQLBoolean, (value) => (typeof value === 'boolean' ? value : undefined)],
]);

/** A resolver's own value, as a join's is, may be in the app's form and not in the reply's. */
export function leafCopier(type: GraphQLLeafType, isFromReply: boolean): Copy {
  const specified = SPECIFIED.get(type);
  if (specified || !isFromReply) return specified ?? refuse;
  if (isEnumType(type)) {
    return (name) => (typeof name === 'string' && type.getValue(name) ? name : undefined);
  }
  if (!isUnobserved(type.serialize)) return refuse;
  return (value) => (value instanceof Error || isPromise(value) ? undefined : value);
}
