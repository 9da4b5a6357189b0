import {
  Reporter,
  checkJoin,
  type Diagnostic,
  type Join,
  type RuleContext,
} from '@graphql-join/language';
import type { GraphQLSchema } from 'graphql';
import { memoize } from '../memoize.js';

interface Outcome {
  /** Everything besides the schema that the rules read. */
  readonly input: string;
  /** Without its field, which would keep an old version of all the `typeDefs` in memory. */
  readonly join?: Omit<Join, 'field'> & { field: undefined };
  readonly diagnostics: readonly Diagnostic[];
}

const outcomesFor = memoize<GraphQLSchema, Map<string, Outcome>>(() => new Map());

/** `checkJoin`, run only for the joins that have changed since the last keystroke. */
export function checkJoinIfChanged(context: RuleContext, coordinate: string): Join | undefined {
  const { schema, node, field, requestVariables, reporter } = context;
  const input = [
    node.loc?.source.body,
    field.type,
    ...field.args.map(({ name, type, defaultValue }) => [name, type, JSON.stringify(defaultValue)]),
    '',
    ...requestVariables,
  ].join('\0');

  const outcomes = outcomesFor(schema);
  let outcome = outcomes.get(coordinate);
  if (outcome?.input !== input) {
    const diagnostics: Diagnostic[] = [];
    const into = (text: 'join' | 'typeDefs'): Reporter =>
      new Reporter(diagnostics, { in: text, index: 0 });
    const join = checkJoin(
      { ...context, reporter: into('join'), declaration: into('typeDefs') },
      coordinate,
    );
    outcome = { input, join: join && { ...join, field: undefined }, diagnostics };
    outcomes.set(coordinate, outcome);
  }
  if (!outcome.diagnostics.every(staysInPlace)) return checkJoin(context, coordinate);
  for (const { code, location, message, fixes = [] } of outcome.diagnostics) {
    reporter.report(code, location ?? node, message, [...fixes]);
  }
  return outcome.join && { ...outcome.join, field };
}

/** A place in `typeDefs`, or an index of a join, moves when other text changes. */
function staysInPlace({ location, fixes = [] }: Diagnostic): boolean {
  return location?.in === 'join' && fixes.every((fix) => !fix.location);
}
