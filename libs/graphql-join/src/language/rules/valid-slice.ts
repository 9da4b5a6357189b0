import { GraphQLInt, Kind, getNullableType, print, type ValueNode } from 'graphql';
import type { Slice } from '../join.js';
import { directiveOf, type RuleContext } from '../rule-context.js';
import type { Scope } from '../scope.js';
import { listDepthOf } from '../value-path.js';
import { reportMisplaced } from './known-directives.js';
import { intLiteral } from './valid-batch-size.js';

/** `@slice` pages the matches of a list join, by counts that are the same for all parents. */
export function validSlice(context: RuleContext, scope: Scope): Slice | undefined {
  const { field, reporter } = context;
  const directive = directiveOf(context, 'slice');
  if (!directive) return undefined;

  if (listDepthOf(field.type) !== 1) {
    const why = `@slice needs a list, but "${field.name}" is of type "${String(field.type)}".`;
    reportMisplaced(reporter, directive, why);
  } else if (!directive.arguments?.length) {
    reportMisplaced(reporter, directive, '@slice needs "limit", "offset" or both.');
  }

  const counts = new Map<string, ValueNode>();
  for (const { name, value } of directive.arguments ?? []) {
    counts.set(name.value, value);
    if (isCount(value, scope)) continue;
    const message = `"${name.value}" must be 0 or more, or a parameter of type Int, but got ${print(value)}.`;
    reporter.report('invalid-directive', value, message);
  }
  return { limit: counts.get('limit'), offset: counts.get('offset') };
}

function isCount(value: ValueNode, scope: Scope): boolean {
  if (value.kind !== Kind.VARIABLE) return (intLiteral(value) ?? -1) >= 0;
  const binding = scope.variable(value.name);
  // The scope has reported a variable that it does not know.
  if (!binding) return true;
  if (binding.kind === 'parent') return false;
  const { type } = binding.kind === 'parameter' ? binding.parameter : binding;
  return String(getNullableType(type)) === GraphQLInt.name;
}
