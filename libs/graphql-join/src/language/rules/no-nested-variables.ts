import { visit, type FieldNode } from 'graphql';
import type { RuleContext } from '../rule-context.js';

/** Variables stand only on the way to the rows. A key is read in the same way for every parent. */
export function noNestedVariables({ reporter }: RuleContext, rows: FieldNode): void {
  if (!rows.selectionSet) return;
  visit(rows.selectionSet, {
    Variable(variable) {
      const message =
        'Only the fields on the way to the rows take variables, and not their keys. Use a literal here.';
      reporter.report('invalid-variable', variable, message);
    },
  });
}
