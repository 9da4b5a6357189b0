import type { Transform } from '@graphql-tools/delegate';
import { RenameTypes } from '@graphql-tools/wrap';

/** Without a prefix there is no transform at all. */
export function renaming(prefix: string): { transforms?: Transform[] } {
  return prefix ? { transforms: [new RenameTypes((name) => prefix + name)] } : {};
}
