import type { Relation } from './relations.js';
import { type Words, inflect, mentions, spellLike, wordsOf } from './words.js';

/** A free name for a relation's field, in the style of its key. `rows` is what it gives. */
export function nameFor(
  relation: Relation,
  rows: Words,
  isFree: (name: string) => boolean,
): string {
  const { name: keyName } = relation.key.field;
  const [noun, ...qualifier] = nounFor(relation, rows);
  const plain = spellLike(keyName, [...noun, ...qualifier.flat()]);
  if (isFree(plain)) return plain;
  const full = spellLike(keyName, [...noun, 'by', ...wordsOf(keyName)]);
  let name = full;
  for (let count = 2; !isFree(name); count++) name = `${full}${count}`;
  return name;
}

/** What the field gives, and for a key with a role of its own, the words that tell it apart. */
function nounFor(
  { key, isReverse, isMany, parent, child }: Relation,
  rows: Words,
): [Words, ...Words[]] {
  if (!isReverse) return [isMany ? inflect(key.role, true) : key.role];
  if (parent === child && key.role[0] === 'parent') return [inflect(['child'], isMany)];
  const noun = inflect(rows, isMany);
  const isPlain = parent !== child && mentions(wordsOf(parent.name), key.role);
  return isPlain ? [noun] : [noun, ['by', ...key.role]];
}
