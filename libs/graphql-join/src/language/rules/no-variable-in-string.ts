import { visit } from 'graphql';
import { spanInside } from '../follow-path.js';
import type { RuleContext } from '../rule-context.js';
import type { Scope } from '../scope.js';

/** A string is sent as it is, so `"Product/$productId"` is hardly what was meant. */
export function noVariableInString({ node, reporter }: RuleContext, scope: Scope): void {
  visit(node, {
    StringValue(text) {
      for (const { 0: found, 1: name = '', index } of text.value.matchAll(/\$([_a-z]\w*)/gi)) {
        if (!scope.variableNames.includes(name)) continue;
        const remedy = scope.hasParentValue(name)
          ? `To put the parent's value there, write {${name}} in a text of @format, as in @format(text: "…{${name}}"), and pass $text.`
          : `Pass $${name} by itself: @format makes texts only from the parent's values.`;
        const message = `"${found}" inside a string stays as it is. ${remedy}`;
        reporter.report('variable-in-string', spanInside(text, index, found.length), message);
      }
    },
  });
}
