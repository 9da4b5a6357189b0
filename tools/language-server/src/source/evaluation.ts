import type ts from 'typescript';
import type { ReadFile } from '../files/files.js';
import { isSdlPath } from '../files/paths.js';
import type { Layout } from '../layout/layout.js';
import { REASONS } from './reasons.js';
import { type Item, type Value, unknown } from './value.js';

/** What a source file can reach besides its own text. */
export interface Surroundings {
  readonly read: ReadFile;
  readonly layout: Layout;
}

/** The evaluator, as its parts and its users see it. */
export interface Evaluation {
  readonly surroundings: Surroundings;
  evaluate(node: ts.Node): Value;
  item(node: ts.Node): Item;
  /** What a function returns, for each of its `return` statements. */
  results(node: ts.FunctionLikeDeclaration): Item[];
  /** An evaluation in which a function's parameters have these values, unless there were too many. */
  calling(node: ts.FunctionLikeDeclaration, args: readonly ts.Expression[]): Evaluation | undefined;
}

/** Options, a file or a path may come from a helper with one `return`. A join string may not. */
export function resultOfFunction(
  node: ts.FunctionLikeDeclaration,
  evaluation: Evaluation,
  args: readonly ts.Expression[] = [],
): Value {
  const [result, another] = evaluation.calling(node, args)?.results(node) ?? [];
  if (!result || another) return unknown(REASONS.call);
  const { value } = result;
  const isFile = value.kind === 'text' && isSdlPath(value.text.at.file.path);
  if (isFile || value.kind === 'object' || value.kind === 'array') return value;
  return { kind: 'unknown', why: REASONS.call, choices: [result] };
}
