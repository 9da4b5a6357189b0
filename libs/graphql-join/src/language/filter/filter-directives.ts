import { Kind, type DirectiveNode, type ObjectValueNode } from 'graphql';
import { JOIN_DIRECTIVES } from '../directives.js';
import { remove } from '../reporter.js';
import { directiveOf, type RuleContext } from '../rule-context.js';
import { knownDirectives, reportMisplaced } from '../rules/known-directives.js';
import { FILTER_DIRECTIVES } from './filter.js';

const NAMES = FILTER_DIRECTIVES.map(({ name }) => name);
const TAKES = 'A filter takes @filter, @coerce and @batch(maxRows:).';
const EXAMPLE = '@filter(by: { authorId: { in: $ids } })';

export interface Conditions {
  readonly by?: ObjectValueNode;
  readonly none?: ObjectValueNode;
}

/** Reports the directives that a filter does not take, and gives the others. */
export function filterDirectives(context: RuleContext): DirectiveNode[] {
  const { node, reporter } = context;
  const taken = (node.directives ?? []).filter((directive) => {
    const name = directive.name.value;
    if (name === 'filter' && directive !== directiveOf(context, name)) {
      reportMisplaced(reporter, directive, '@filter can be given only once.');
    } else if (NAMES.includes(name)) {
      return true;
    } else if (JOIN_DIRECTIVES.some((each) => each.name === name)) {
      reportMisplaced(reporter, directive, `@${name} is only for joins. ${TAKES}`);
    } else {
      const message = `Unknown directive "@${name}".`;
      const problem = { at: directive.name, name, known: NAMES, message, remedy: TAKES };
      reporter.reportUnknown('unknown-directive', problem);
    }
    return false;
  });
  const shared = taken.filter(({ name }) => name.value !== 'filter');
  knownDirectives({ ...context, node: { ...node, directives: shared } });

  const sizes = directiveOf(context, 'batch')?.arguments;
  const maxSize = sizes?.find(({ name }) => name.value === 'maxSize');
  if (maxSize) {
    const message = `A filter's keys all go in one call, so "maxSize" cannot split them. Bound them with "limits.maxFilterKeys".`;
    reporter.report('invalid-directive', maxSize.name, message);
  }
  return taken;
}

/** The arguments of `@filter`, each an object with a condition in it. */
export function conditionsOf(context: RuleContext): Conditions {
  const { node, reporter } = context;
  const directive = directiveOf(context, 'filter');
  const given = new Map<string, ObjectValueNode | undefined>();
  for (const argument of directive?.arguments ?? []) {
    const { name: at, value } = argument;
    const name = at.value;
    if (name !== 'by' && name !== 'none') {
      const message = `Unknown argument "${name}" on directive "@filter".`;
      const problem = { at, name, known: ['by', 'none'], message, remedy: 'It takes by and none.' };
      reporter.reportUnknown('invalid-directive', problem);
    } else if (given.has(name)) {
      const fix = remove(argument, `Remove "${name}"`);
      reporter.report('invalid-directive', at, `"${name}" can be given only once.`, [fix]);
    } else if (value.kind === Kind.OBJECT && value.fields.length > 0) {
      given.set(name, value);
    } else {
      given.set(name, undefined);
      const message = `"${name}" must be an object with a condition in it, as in ${EXAMPLE}.`;
      reporter.report('invalid-filter', value, message);
    }
  }
  if (!given.has('by')) {
    const message = `A filter needs a condition to put in its field's place, like ${EXAMPLE}.`;
    reporter.report('invalid-filter', directive ?? node.name, message);
  }
  return { by: given.get('by'), none: given.get('none') };
}
