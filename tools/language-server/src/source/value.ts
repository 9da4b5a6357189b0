import type ts from 'typescript';
import type { SourceRange } from '../files/text-file.js';
import type { MappedText } from './mapped-text.js';

/** What can be told of an expression without running it. */
export type Value =
  | { readonly kind: 'text'; readonly text: MappedText }
  | { readonly kind: 'number'; readonly text: string }
  | { readonly kind: 'array'; readonly items: readonly Item[] }
  | ObjectValue
  | { readonly kind: 'function'; readonly node: ts.FunctionLikeDeclaration }
  | { readonly kind: 'module'; readonly tree: ts.SourceFile }
  | External
  | { readonly kind: 'absent' }
  | { readonly kind: 'unknown'; readonly at?: SourceRange };

/** A value with the expression that it came from. */
export interface Item {
  readonly value: Value;
  readonly at: SourceRange;
}

export interface Property {
  readonly key: MappedText;
  readonly read: () => Item;
}

interface ObjectValue {
  readonly kind: 'object';
  /** The literal, with its braces. */
  readonly at: SourceRange;
  readonly properties: ReadonlyMap<string, Property>;
  /** Spreads and computed keys that may add more properties. */
  readonly gaps: readonly SourceRange[];
}

/** Something from outside the project: an export of a package, or with no `module`, a global. */
interface External {
  readonly kind: 'external';
  readonly module?: string;
  readonly path: readonly string[];
}

export const UNKNOWN: Value = { kind: 'unknown' };
export const ABSENT: Value = { kind: 'absent' };

export function propertyOf({ value, at }: Item, name: string): Item {
  if (value.kind === 'absent') return { value, at };
  if (value.kind !== 'object') return { value: UNKNOWN, at: blame({ value, at }) };
  const [gap] = value.gaps;
  return value.properties.get(name)?.read() ?? { value: gap ? UNKNOWN : ABSENT, at: gap ?? at };
}

/** The expression that keeps an item from being known. */
export function blame({ value, at }: Item): SourceRange {
  return (value.kind === 'unknown' ? value.at : undefined) ?? at;
}

export function textOf({ value }: Item): MappedText | undefined {
  return value.kind === 'text' ? value.text : undefined;
}
