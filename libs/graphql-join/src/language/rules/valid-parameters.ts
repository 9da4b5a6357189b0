import {
  TokenKind,
  isNonNullType,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
} from 'graphql';
import type { Span } from '../diagnostic.js';
import { spanOf } from '../nodes.js';
import { insertAt, remove } from '../reporter.js';
import { addDirective, directiveOf, type RuleContext } from '../rule-context.js';
import type { Scope } from '../scope.js';
import { fieldsOf } from '../value-path.js';

/** Each parameter is used, is non-null unless `@optionalArgs` is given, and hides no parent field. */
export function validParameters(context: RuleContext, scope: Scope): void {
  const { field, parentType, declaration } = context;
  for (const { name, type, astNode } of field.args) {
    if (!astNode || !field.astNode) continue;

    if (!scope.usedParameters.has(name)) {
      const message = `Parameter "${name}" is never used. Use "$${name}" in the join, or remove it.`;
      declaration.report('unused-parameter', astNode.name, message, [
        remove(spanToRemove(field.astNode, astNode), `Remove "${name}"`),
      ]);
    }
    if (!isNonNullType(type) && !directiveOf(context, 'optionalArgs')) {
      const message = `Parameter "${name}" must be non-null. Declare it as "${String(type)}!", or add @optionalArgs to the join.`;
      declaration.report('nullable-parameter', astNode.type, message, [
        addDirective(context, '@optionalArgs'),
        insertAt(spanOf(astNode.type).end, '!', `Make "${name}" non-null`),
      ]);
    }
    if (fieldsOf(parentType)[name]) {
      const message = `Parameter "${name}" hides the field "${parentType.name}.${name}": "$${name}" is the client's value. Rename the parameter to use both.`;
      declaration.report('shadowed-field', astNode.name, message);
    }
  }
}

/** The only parameter takes its parentheses with it. */
function spanToRemove(field: FieldDefinitionNode, parameter: InputValueDefinitionNode): Span {
  if (field.arguments?.length !== 1) return spanOf(parameter);
  let closing = parameter.loc?.endToken;
  while (closing && closing.kind !== TokenKind.PAREN_R) closing = closing.next ?? undefined;
  return { start: spanOf(field.name).end, end: closing?.end ?? spanOf(parameter).end };
}
