import { assertCompositeType } from 'graphql';
import type { KeyPair } from '../join.js';
import type { RuleContext } from '../rule-context.js';
import { objectTypesOf } from '../value-path.js';
import type { RowLevel } from './rows-found.js';

/** For each type of row, a parent value is paired once, and a list key is the only key. */
export function keysCombine(
  { schema, node, reporter }: RuleContext,
  rows: RowLevel,
  keys: readonly KeyPair[],
): Map<string, KeyPair[]> {
  const typesOf = (name: string): string[] =>
    objectTypesOf(schema, assertCompositeType(schema.getType(name))).map((type) => type.name);
  const returned = new Set(typesOf(rows.type.name));
  const wanted = new Set(typesOf(rows.wanted.name));

  const keysByType = new Map<string, KeyPair[]>();
  for (const key of keys) {
    for (const typeName of typesOf(key.on)) {
      if (!returned.has(typeName) || !wanted.has(typeName)) continue;
      keysByType.set(typeName, [...(keysByType.get(typeName) ?? []), key]);
    }
  }
  if (keys.length > 0 && keysByType.size === 0) {
    const message = `No key is for rows of type "${rows.wanted.name}", so nothing could match. Select keys on that type.`;
    reporter.report('missing-keys', rows.node.name, message);
  }

  const groups = [...keysByType.values()];
  for (const key of keys) {
    const { parent, child } = key;
    const at = child.steps.at(-1) ?? node;
    const together = groups.filter((group) => group.length > 1 && group.includes(key));
    if (together.some((group) => group.find((each) => each.parent === parent) !== key)) {
      reporter.report('invalid-key', at, `"${parent.name}" is paired twice. Remove one pair.`);
    } else if (together.length > 0 && (parent.isList || child.isList)) {
      const message = `A list key must be the only key. Remove the others, or filter by them in the arguments.`;
      reporter.report('list-key-not-alone', at, message);
    }
  }
  return keysByType;
}
