import { type Reporter, parseJoin } from '@graphql-join/language';
import type { FieldNode } from 'graphql';

/** Several times the joins of a large app, so that the drafts of one that is being typed fit too. */
const MAX_REMEMBERED = 2000;

const nodes = new Map<string, FieldNode>();

/** `parseJoin`, run only for the strings that have changed since the last keystroke. */
export function parseJoinIfChanged(text: string, reporter: Reporter): FieldNode | undefined {
  const known = nodes.get(text);
  if (known) return known;
  // A slice of a source file would keep that whole version of the file in memory.
  const copy = structuredClone(text);
  const node = parseJoin(copy, reporter);
  if (nodes.size >= MAX_REMEMBERED) nodes.clear();
  // A string that gives a node has nothing to report.
  if (node) nodes.set(copy, node);
  return node;
}
