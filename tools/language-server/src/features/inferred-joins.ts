import type { Field } from '../../../../libs/graphql-join/src/language/join.js';
import type { Config } from '../project/check-sites.js';

export function inferredJoins(config: Config, typeName: string, field?: Field): string[] {
  return config && typeName && field ? [] : [];
}
