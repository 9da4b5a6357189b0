import type { FieldNode } from 'graphql';
import { remove } from '../reporter.js';
import { directiveOf, kindOf, type RuleContext } from '../rule-context.js';
import { reportMisplaced } from './known-directives.js';

/** An `@unbatched` or `@positional` join is only one of the two, and selects no keys. */
export function noKeys(context: RuleContext, last: FieldNode): void {
  const { reporter } = context;
  const unbatched = directiveOf(context, 'unbatched');
  const positional = directiveOf(context, 'positional');
  if (unbatched) {
    const message =
      `@unbatched looks up "${last.name.value}" once for each parent (n+1). ` +
      'Batch the join if the upstream has a field that takes a list of keys.';
    reporter.report('unbatched', unbatched, message);
  }
  if (unbatched && positional) {
    const why =
      '@positional sends the keys of many parents, and @unbatched those of one. Keep one.';
    reportMisplaced(reporter, positional, why);
  }
  if (!last.selectionSet) return;
  const message =
    `${kindOf(context) === 'unbatched' ? 'An @unbatched' : 'A @positional'} join has no keys to match, so it takes no selection. ` +
    'For a part of the result, use @pick.';
  reporter.report('invalid-selection', last.selectionSet, message, [
    remove(last.selectionSet, 'Remove the selection'),
  ]);
}
