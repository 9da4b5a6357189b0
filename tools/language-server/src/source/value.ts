import type ts from 'typescript';
import type { SourceRange, TextFile } from '../files/text-file.js';
import { type MappedText, concatenate } from './mapped-text.js';
import { REASONS } from './reasons.js';

/** What can be told of an expression without running it. */
export type Value =
  | { readonly kind: 'text'; readonly text: MappedText }
  | { readonly kind: 'number'; readonly text: string }
  | { readonly kind: 'boolean'; readonly isTrue: boolean }
  | { readonly kind: 'array'; readonly items: readonly Item[] }
  | ObjectValue
  | { readonly kind: 'function'; readonly node: ts.FunctionLikeDeclaration }
  | ClassValue
  | ModuleValue
  | External
  | { readonly kind: 'absent' }
  | Unknown;

/** A value with the expression that it came from. */
export interface Item {
  readonly value: Value;
  readonly at: SourceRange;
}

export interface Property {
  readonly key: MappedText;
  readonly read: () => Item;
}

/** An expression that keeps something from being known. */
export interface Obstacle {
  readonly at: SourceRange;
  /** One of `REASONS`. */
  readonly why: string;
}

interface ObjectValue {
  readonly kind: 'object';
  /** The literal, with its braces. */
  readonly at: SourceRange;
  readonly properties: ReadonlyMap<string, Property>;
  /** Spreads and computed keys that may add more properties. */
  readonly gaps: readonly Obstacle[];
}

export interface ClassValue {
  readonly kind: 'class' | 'instance';
  readonly node: ts.ClassLikeDeclaration;
}

export interface ModuleValue {
  readonly kind: 'module';
  readonly file: TextFile;
  readonly specifier: string;
}

/** Something from outside the project: an export of a package, or with no `module`, a global. */
export interface External {
  readonly kind: 'external';
  readonly module?: string;
  readonly path: readonly string[];
  /** Why the module was not read. */
  readonly why?: string;
}

interface Unknown {
  readonly kind: 'unknown';
  readonly why: string;
  readonly at?: SourceRange;
  /** What it may be, where a condition chooses. */
  readonly choices?: readonly Item[];
}

export const ABSENT: Value = { kind: 'absent' };

export function unknown(why: string): Value {
  return { kind: 'unknown', why };
}

/** The value of something that needs `item`, which is not the text or object that it should be. */
export function blockedBy(item: Item, wanted = 'a string'): Value {
  return { kind: 'unknown', ...obstacleIn(item, wanted) };
}

export function obstacleIn({ value, at }: Item, wanted = 'a string'): Obstacle {
  if (value.kind === 'unknown') return { at: value.at ?? at, why: value.why };
  if (value.kind !== 'external') return { at, why: REASONS.wrongKind(wanted) };
  const [name = ''] = value.path;
  return { at, why: value.why ?? (name === 'process' ? REASONS.computed : REASONS.global(name)) };
}

export function propertyOf(item: Item, name: string): Item {
  const { value, at } = item;
  if (value.kind === 'absent') return item;
  if (value.kind !== 'object') return { value: blockedBy(item, 'an object'), at };
  const [gap] = value.gaps;
  const missing = gap ? { value: unknown(gap.why), at: gap.at } : { value: ABSENT, at };
  return value.properties.get(name)?.read() ?? missing;
}

export function textOf({ value }: Item): MappedText | undefined {
  return value.kind === 'text' ? value.text : undefined;
}

/** The values that a condition chooses from, or else the one value. */
export function choicesOf(item: Item): Item[] {
  const choices = item.value.kind === 'unknown' ? item.value.choices : undefined;
  return choices?.flatMap(choicesOf) ?? [item];
}

/** Text that an expression stands for, but that is written nowhere. */
export function impliedText(text: string, at: SourceRange): Item {
  return { value: { kind: 'text', text: concatenate([{ value: text, at }], at) }, at };
}
