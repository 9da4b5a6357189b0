import {
  GraphQLBoolean,
  GraphQLFloat,
  GraphQLID,
  GraphQLInt,
  GraphQLString,
  type GraphQLType,
} from 'graphql';

/** Gives a value back if it is in the form that is wanted, and else undefined. */
export type Keep = (value: unknown) => unknown;

const keepString: Keep = (value) => (typeof value === 'string' ? value : undefined);

/** For each built-in scalar, keeps the values that serialising would leave as they are. */
export const KEEP_SERIALISED: ReadonlyMap<GraphQLType, Keep> = new Map<GraphQLType, Keep>([
  [GraphQLString, keepString],
  [GraphQLID, keepString],
  [GraphQLInt, (value) => (typeof value === 'number' && (value | 0) === value ? value : undefined)],
  [GraphQLFloat, (value) => (Number.isFinite(value) ? value : undefined)],
  [GraphQLBoolean, (value) => (typeof value === 'boolean' ? value : undefined)],
]);
