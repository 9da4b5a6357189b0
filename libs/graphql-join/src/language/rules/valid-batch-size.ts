import { GraphQLInt, print, valueFromAST, type ValueNode } from 'graphql';
import { directiveOf, type RuleContext } from '../rule-context.js';
import { isList, type Field } from '../value-path.js';
import { reportMisplaced } from './known-directives.js';

export interface BatchSize {
  readonly maxSize?: number;
  readonly maxRows?: number;
}

/** `@batch` gives literal sizes of at least one. */
export function validBatchSize(context: RuleContext): BatchSize {
  const directive = directiveOf(context, 'batch');
  if (!directive) return {};
  if (!directive.arguments?.length) {
    const why = '@batch needs a size, like @batch(maxSize: 100) or @batch(maxRows: 100).';
    reportMisplaced(context.reporter, directive, why);
  }
  const sizeOf = (name: string): number | undefined => {
    const value = directive.arguments?.find((each) => each.name.value === name)?.value;
    if (!value) return undefined;
    const size = intLiteral(value) ?? 0;
    if (size >= 1) return size;
    const message = `"${name}" must be a whole number of at least 1, but got ${print(value)}.`;
    context.reporter.report('invalid-directive', value, message);
    return undefined;
  };
  return { maxSize: sizeOf('maxSize'), maxRows: sizeOf('maxRows') };
}

/** `maxRows` is about a list, so the join must pass through one. */
export function maxRowsApplies(context: RuleContext, fields: readonly Field[]): void {
  const given = directiveOf(context, 'batch')?.arguments;
  const maxRows = given?.find(({ name }) => name.value === 'maxRows');
  if (!maxRows || fields.some(({ type }) => isList(type))) return;
  const message = `"maxRows" is the longest list that the upstream gives, but this join reads no list. Remove it.`;
  context.reporter.report('invalid-directive', maxRows.name, message);
}

export function intLiteral(node: ValueNode): number | undefined {
  const value: unknown = valueFromAST(node, GraphQLInt);
  return typeof value === 'number' ? value : undefined;
}
