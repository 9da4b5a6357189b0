import { isList } from '@graphql-join/language';
import { isRequiredArgument, type GraphQLSchema } from 'graphql';
import {
  type Candidate,
  type Relation,
  candidatesFor,
  forward,
  passingChecker,
  reverse,
} from './candidates.js';
import { type Omission, findForeignKeys } from './foreign-keys.js';
import { type ForeignKey, referencesOf } from './keys.js';
import { fieldsGiving, rootFieldsOf } from './root-fields.js';
import { slotsFor } from './slots.js';
import { type Words, inflect, mentions, spellLike, stemOf, wordsOf } from './words.js';

export interface Proposal {
  readonly typeName: string;
  readonly fieldName: string;
  readonly fieldType: string;
  readonly text: string;
}

export interface Suggestions {
  readonly proposals: readonly Proposal[];
  readonly omissions: readonly Omission[];
}

/** The joins that a schema's names call for, in both directions. Each has passed the checker. */
export function suggestJoins(schema: GraphQLSchema): Suggestions {
  const found = findForeignKeys(schema);
  const keys = found.filter((each) => 'target' in each);
  const omissions = found.filter((each) => 'reason' in each);
  // Forward relations come first, so that they get the plain names.
  const relations = [
    ...keys.map(forward),
    ...keys.map((key) => reverse(key, !isUnique(schema, key))),
  ].filter((relation) => !exists(schema, relation));

  const trusted = relations
    .flatMap((relation) => candidatesFor(schema, relation))
    .filter(({ root }) => root.isPlain);
  const best = new Map<Relation, Candidate>();
  for (const candidate of passingChecker(schema, trusted)) {
    if (!best.has(candidate.relation)) best.set(candidate.relation, candidate);
  }

  const proposals = new Map<string, Proposal>();
  for (const relation of relations) {
    const { parent, child, childKey } = relation;
    const candidate = best.get(relation);
    const isFree = (name: string): boolean =>
      !parent.getFields()[name] && !proposals.has(`${parent.name}.${name}`);
    const fieldName = nameFor(relation, candidate?.root.noun ?? wordsOf(child.name), isFree);
    const subject = `${parent.name}.${fieldName}`;
    if (candidate) {
      const { fieldType, text } = candidate;
      proposals.set(subject, { typeName: parent.name, fieldName, fieldType, text });
    } else {
      const reason = `no root field clearly gives every ${child.name} by "${childKey.name}"`;
      omissions.push({ subject, reason });
    }
  }
  return { proposals: [...proposals.values()], omissions };
}

/** A look-up such as `profileByUserId(userId: ID!): Profile` shows that a key is one-to-one. */
function isUnique(schema: GraphQLSchema, { owner, field }: ForeignKey): boolean {
  return rootFieldsOf(schema, owner).some(
    (root) =>
      root.isPlain &&
      !root.isMany &&
      root.field.args.filter(isRequiredArgument).length === 1 &&
      slotsFor(root, field, false).some(({ takesNull }) => !takesNull),
  );
}

/** A field that leads to the same type is this relation, unless its name ties it to another key. */
function exists(schema: GraphQLSchema, relation: Relation): boolean {
  const { key, parent, child, isMany, isReverse } = relation;
  const typeNames = [parent, child].map(({ name }) => stemOf(wordsOf(name)));
  const rivals = [...new Set([parent, child])]
    .flatMap(referencesOf)
    .filter(({ field }) => field !== key.field);
  const isQualified = stemOf(key.role) !== stemOf(wordsOf(key.target.name));

  return fieldsGiving(schema, parent, child).some((rows) => {
    if (rows.isMany !== isMany) return false;
    const words = wordsOf(rows.field.name);
    const isOthers = rivals.some(({ owner, field: other, role }) =>
      owner === parent && isList(other.type) === isMany && stemOf(role) === stemOf(words)
        ? true
        : !typeNames.includes(stemOf(role)) && mentions(words, role) && !mentions(key.role, role),
    );
    if (isOthers) return false;
    // Of `addressId` and `billingAddressId`, a plain `orders` on the address belongs to the first.
    const hasPlainRival = rivals.some(
      ({ owner, role }) => owner === key.owner && stemOf(role) === stemOf(wordsOf(key.target.name)),
    );
    return !(isReverse && isQualified && hasPlainRival) || mentions(words, key.role);
  });
}

function nameFor(relation: Relation, rows: Words, isFree: (name: string) => boolean): string {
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
