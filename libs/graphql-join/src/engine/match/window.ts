import { GraphQLError, GraphQLInt, valueFromAST, type ValueNode } from 'graphql';
import type { MatchContext } from './context.js';

/** Which of a parent's values its join field shows. `end` is exclusive. */
export interface Window {
  readonly start: number;
  readonly end: number;
}

const FIRST: Window = { start: 0, end: 1 };
const ALL: Window = { start: 0, end: Infinity };

export function windowOf({ join, joinPlan, variables }: MatchContext): Window {
  const { slice, coordinate } = join;
  if (!slice) return joinPlan.listDepth > 0 ? ALL : FIRST;
  const count = (name: string, node: ValueNode | undefined): number | undefined => {
    const value: unknown = node && valueFromAST(node, GraphQLInt, variables);
    if (typeof value !== 'number') return undefined;
    if (value >= 0) return value;
    const message = `The ${name} of "${coordinate}" must be 0 or more, but got ${value}.`;
    throw new GraphQLError(message, { extensions: { code: 'BAD_USER_INPUT' } });
  };
  const start = count('offset', slice.offset) ?? 0;
  return { start, end: start + (count('limit', slice.limit) ?? Infinity) };
}
