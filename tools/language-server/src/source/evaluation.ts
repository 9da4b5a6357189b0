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
}

/** Options may come from a helper. Its parameters stay unknown. */
export function resultOfFunction(node: ts.FunctionLikeDeclaration, evaluation: Evaluation): Value {
  const [result, another] = evaluation.results(node);
  const value = another ? undefined : result?.value;
  const isFile = value?.kind === 'text' && isSdlPath(value.text.at.file.path);
  const isFollowed = isFile || value?.kind === 'object' || value?.kind === 'array';
  return value && isFollowed ? value : unknown(REASONS.call);
}
