import { visit } from 'graphql';
import type { RuleContext } from '../rule-context.js';

/** Variables stand only in the root field's arguments, which are the ones that guards see. */
export function noNestedVariables({ node, reporter }: RuleContext): void {
  if (!node.selectionSet) return;
  visit(node.selectionSet, {
    Variable(variable) {
      const message =
        "Only the root field's arguments take variables. Use a literal here, or lift this " +
        'field to Query with the HoistField transform.';
      reporter.report('invalid-variable', variable, message);
    },
  });
}
