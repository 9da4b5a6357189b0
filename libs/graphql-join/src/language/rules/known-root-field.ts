import type { Field } from '../join.js';
import { spanOf } from '../nodes.js';
import { remove } from '../reporter.js';
import type { RuleContext } from '../rule-context.js';
import { fieldsOf } from '../value-path.js';

/** A join calls a field of the upstreams' Query type, by its own name. */
export function knownRootField(context: RuleContext): Field | undefined {
  const { schema, node, reporter, lenient } = context;
  if (node.alias && !lenient) {
    const alias = { start: spanOf(node).start, end: spanOf(node.name).start };
    reporter.report('not-one-field', node.alias, 'The root field of a join takes no alias.', [
      remove(alias, 'Remove the alias'),
    ]);
  }
  const name = node.name.value;
  const query = schema.getQueryType();
  const rootField = fieldsOf(query)[name];
  if (rootField) return rootField;

  reporter.reportUnknown('unknown-root-field', {
    at: node.name,
    name,
    known: Object.keys(fieldsOf(query)),
    message: `Cannot query field "${name}" on type "${query?.name ?? 'Query'}".`,
    remedy: 'A join calls a query field of one of the upstreams.',
  });
  return undefined;
}
