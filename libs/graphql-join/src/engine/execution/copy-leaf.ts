import { isEnumType, type GraphQLLeafType } from 'graphql';
import { isPromise } from '../values/maybe-promise.js';
import { KEEP_SERIALISED } from '../values/serialised.js';
import { isUnobserved } from './unobserved.js';

/** Gives a value as the response is to have it, or undefined if the executor has to see to it. */
export type Copy = (value: unknown) => unknown;

export const refuse: Copy = () => undefined;

/** A resolver's own value, as a join's is, may be in the app's form and not in the reply's. */
export function leafCopier(type: GraphQLLeafType, isFromReply: boolean): Copy {
  const specified = KEEP_SERIALISED.get(type);
  if (specified || !isFromReply) return specified ?? refuse;
  if (isEnumType(type)) {
    return (name) => (typeof name === 'string' && type.getValue(name) ? name : undefined);
  }
  if (!isUnobserved(type.serialize)) return refuse;
  return (value) =>
    value === null || value instanceof Error || isPromise(value) ? undefined : value;
}
