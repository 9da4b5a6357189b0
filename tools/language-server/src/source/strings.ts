import ts from 'typescript';
import type { SourceRange, TextFile } from '../files/text-file.js';
import { MAX_TEXT_LENGTH } from '../limits.js';
import { type Part, concatenate, literal, partCountOf } from './mapped-text.js';
import { REASONS } from './reasons.js';
import { rangeOf } from './syntax-tree.js';
import { type Item, type Value, blockedBy, unknown } from './value.js';

/** The value of a string literal, or of one piece of a template. */
export function quoted(node: ts.LiteralLikeNode, options?: { raw: boolean }): Value {
  const { file, start, end } = rangeOf(node);
  const opensPlaceholder = ts.isTemplateHead(node) || ts.isTemplateMiddle(node);
  const closerLength = opensPlaceholder ? 2 : node.isUnterminated ? 0 : 1;
  const at = { file, start: start + 1, end: Math.max(end - closerLength, start + 1) };
  const quote = ts.isStringLiteral(node) ? file.text.charAt(start) : '`';
  return { kind: 'text', text: literal(at, quote, options) };
}

export function contentOf(file: TextFile): Value {
  if (file.tooLarge) return unknown(REASONS.tooLarge(file.path));
  const at = { file, start: 0, end: file.text.length };
  return { kind: 'text', text: literal(at, '', { raw: true }) };
}

export function concatenation(items: readonly Item[], whole: SourceRange): Value {
  const parts: Part[] = [];
  let size = 0;
  for (const item of items) {
    const { value, at } = item;
    if (value.kind !== 'text' && value.kind !== 'number') return blockedBy(item);
    parts.push({ value: value.text, at });
    size += value.kind === 'text' ? value.text.text.length + partCountOf(value.text) : 1;
  }
  if (size > MAX_TEXT_LENGTH) return unknown(REASONS.tooLong);
  return { kind: 'text', text: concatenate(parts, whole) };
}
