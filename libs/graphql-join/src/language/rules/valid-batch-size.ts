import { GraphQLInt, print, valueFromAST, type ValueNode } from 'graphql';
import { directiveOf, type RuleContext } from '../rule-context.js';
import { reportMisplaced } from './known-directives.js';

/** `@batch` gives a literal size of at least one key. */
export function validBatchSize(context: RuleContext): number | undefined {
  const directive = directiveOf(context, 'batch');
  if (!directive) return undefined;
  if (!directive.arguments?.length) {
    reportMisplaced(context.reporter, directive, '@batch needs a size, like @batch(maxSize: 100).');
  }
  const value = directive.arguments?.find(({ name }) => name.value === 'maxSize')?.value;
  if (!value) return undefined;

  const size = intLiteral(value) ?? 0;
  if (size >= 1) return size;
  const message = `"maxSize" must be a whole number of at least 1, but got ${print(value)}.`;
  context.reporter.report('invalid-directive', value, message);
  return undefined;
}

export function intLiteral(node: ValueNode): number | undefined {
  const value: unknown = valueFromAST(node, GraphQLInt);
  return typeof value === 'number' ? value : undefined;
}
