import { getNamedType, isTypeSubTypeOf } from 'graphql';
import type { Field } from '../join.js';
import { remove } from '../reporter.js';
import { directiveOf, type RuleContext } from '../rule-context.js';
import { shapeOf } from '../value-path.js';

/** An `@unbatched` join has no selection, and the root field's type fits the join field's. */
export function unbatchedResult(context: RuleContext, rootField: Field): void {
  const { schema, node, field, reporter } = context;
  reporter.report(
    'unbatched',
    directiveOf(context, 'unbatched') ?? node,
    `@unbatched looks up "${rootField.name}" once for each parent (n+1). ` +
      'Batch the join if the upstream has a field that takes a list of keys.',
  );

  if (node.selectionSet) {
    const message = 'An @unbatched join has no keys to match, so it takes no selection.';
    reporter.report('invalid-selection', node.selectionSet, message, [
      remove(node.selectionSet, 'Remove the selection'),
    ]);
  }
  // Nullability may differ: a null then fails the field, as it would from a plain resolver.
  const fits =
    shapeOf(rootField.type) === shapeOf(field.type) &&
    isTypeSubTypeOf(schema, getNamedType(rootField.type), getNamedType(field.type));
  if (!fits) {
    const message =
      `"${rootField.name}" returns "${String(rootField.type)}", which does not fit ` +
      `"${field.name}: ${String(field.type)}". Change the field's type, or call another root field.`;
    reporter.report('result-type-mismatch', node.name, message);
  }
}
