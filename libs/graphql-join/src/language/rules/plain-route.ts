import { getNamedType } from 'graphql';
import type { WrittenStep } from '../route.js';
import type { RuleContext } from '../rule-context.js';
import { isRootType } from '../value-path.js';

/** The way to the rows is one field at each level, and none is a root field, which has guards. */
export function plainRoute(
  { schema, reporter }: RuleContext,
  route: readonly WrittenStep[],
): boolean {
  return route.every(({ field, node }, index) => {
    const next = route[index + 1]?.node;
    if (!next) return true;
    const extra = node.selectionSet?.selections[1] ?? next.alias;
    if (extra) {
      const message = `Above the rows, select just one field, with no alias. Pages are read without asking for "pageInfo".`;
      reporter.report('invalid-selection', extra, message);
      return false;
    }
    if (!isRootType(schema, getNamedType(field.type))) return true;
    const message = `"${next.name.value}" is a root field. Call it directly, without "${field.name}" around it.`;
    reporter.report('invalid-selection', next.name, message);
    return false;
  });
}
