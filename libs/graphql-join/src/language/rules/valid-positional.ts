import type { BoundArguments } from '../join.js';
import { directiveOf, type RuleContext } from '../rule-context.js';
import { isList, typeAlong, type Field } from '../value-path.js';

/** A `@positional` join sends one list of keys or tuples, and gets a list back. */
export function validPositional(
  context: RuleContext,
  { uses, tuples }: BoundArguments,
  fields: readonly Field[],
): boolean {
  const at = directiveOf(context, 'positional') ?? context.node;
  const lists = uses.length + tuples.length;
  const type = typeAlong(fields);
  let problem: string | undefined;
  if (!isList(type)) {
    problem = `needs a list with an item for each key, but gets "${String(type)}". Name the list with @pick, or use @unbatched.`;
  } else if (lists === 0) {
    problem = 'needs a list of keys to count by. Pass a field of the parent, as in "ids: $portId".';
  } else if (lists > 1) {
    problem = `counts by one list of keys, but the join sends ${lists}. Send one list of tuples, as in "[{ from: $from, to: $to }]".`;
  }
  if (problem) context.reporter.report('invalid-positional', at, `@positional ${problem}`);
  return !problem;
}
