import type { Field } from '@graphql-join/language';
import type { Config } from '../project/check-sites.js';
import { inferJoins } from '../suggest/infer-joins.js';

const MAX_OFFERED = 5;

/** The joins that could serve a declared field, best first. */
export function inferredJoins({ checked }: Config, typeName: string, field?: Field): string[] {
  if (!field) return [];
  return inferJoins(checked.schema, typeName, field.name, field.type).slice(0, MAX_OFFERED);
}
