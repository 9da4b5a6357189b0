import { Kind, getNamedType } from 'graphql';
import { followPath, pathIn } from '../follow-path.js';
import { fieldNode } from '../nodes.js';
import type { WrittenStep } from '../route.js';
import { directiveOf, type RuleContext } from '../rule-context.js';
import type { Field } from '../value-path.js';

/** `@pick` names a path of fields from the end of the route. Without it, the path is empty. */
export function validPick(context: RuleContext, from: Field): WrittenStep[] | undefined {
  const directive = directiveOf(context, 'pick');
  if (!directive) return [];
  const value = directive.arguments?.find(({ name }) => name.value === 'path')?.value;
  if (value?.kind !== Kind.STRING) {
    const message = '@pick needs a path in quotes, like @pick(path: "data.port").';
    // An argument of another name has been reported.
    if (value ?? !directive.arguments?.length) {
      context.reporter.report('invalid-pick', value ?? directive, message);
    }
    return undefined;
  }
  const path = pathIn(value);
  const typeName = path.find(({ name }) => name === '__typename');
  if (typeName) {
    const message =
      '@pick takes fields of the schema. Pick the object, and let clients select "__typename".';
    context.reporter.report('invalid-pick', typeName.at, message);
    return undefined;
  }
  const fields = followPath(context, getNamedType(from.type), path, 'invalid-pick');
  return fields?.map((field) => ({ field, node: fieldNode(field.name) }));
}
