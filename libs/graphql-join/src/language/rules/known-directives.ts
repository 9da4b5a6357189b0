import { visit, type DirectiveNode, type GraphQLDirective } from 'graphql';
import { JOIN_DIRECTIVES, NAMING_DIRECTIVES } from '../directives.js';
import { remove, type Reporter } from '../reporter.js';
import type { RuleContext } from '../rule-context.js';

const NAMES = JOIN_DIRECTIVES.map(({ name }) => name);

/** Only the join directives appear, on the root field, once each, with arguments that they know. */
export function knownDirectives({ node, reporter }: RuleContext): void {
  const seen = new Set<GraphQLDirective>();
  for (const directive of node.directives ?? []) {
    const name = directive.name.value;
    const definition = JOIN_DIRECTIVES.find((each) => each.name === name);
    if (!definition) {
      reporter.reportUnknown('unknown-directive', {
        at: directive.name,
        name,
        known: NAMES,
        message: `Unknown directive "@${name}".`,
        remedy: `A join takes @${NAMES.join(', @')}.`,
      });
    } else if (name === 'let' || name === 'format') {
      if (directive.arguments?.length) continue;
      const { code, takes, example } = NAMING_DIRECTIVES[name];
      reporter.report(
        code,
        directive,
        `@${name} needs a name and ${takes}, like @${name}(${example}).`,
      );
    } else if (seen.has(definition)) {
      reportMisplaced(reporter, directive, `@${name} can be given only once.`);
    } else {
      seen.add(definition);
      knownArguments(directive, definition, reporter);
    }
  }
  if (!node.selectionSet) return;
  visit(node.selectionSet, {
    Directive(directive) {
      const message = "A directive belongs after the root field's arguments, before the selection.";
      reportMisplaced(reporter, directive, message);
    },
  });
}

function knownArguments(node: DirectiveNode, { args }: GraphQLDirective, reporter: Reporter): void {
  const known = args.map(({ name }) => name);
  const seen = new Set<string>();
  for (const { name: at } of node.arguments ?? []) {
    const name = at.value;
    if (!known.includes(name)) {
      reporter.reportUnknown('invalid-directive', {
        at,
        name,
        known,
        message: `Unknown argument "${name}" on directive "@${node.name.value}".`,
        remedy: `It takes ${known.join(' and ') || 'none'}.`,
      });
    } else if (seen.has(name)) {
      reporter.report('invalid-directive', at, `"${name}" can be given only once.`);
    }
    seen.add(name);
  }
}

export function reportMisplaced(reporter: Reporter, directive: DirectiveNode, why: string): void {
  reporter.report('invalid-directive', directive, why, [
    remove(directive, `Remove @${directive.name.value}`),
  ]);
}
