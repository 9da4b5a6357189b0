import { isList, type Field } from '@graphql-join/language';
import { getNamedType, isRequiredArgument, type GraphQLSchema } from 'graphql';
import { type ForeignKey, referencesOf } from './keys.js';
import { type Entity, aliasesOf, fieldsGiving, isEntity, rootFieldsOf } from './root-fields.js';
import { slotsFor } from './slots.js';
import { mentions, stemOf, wordsOf } from './words.js';

/** One direction of a foreign key. */
export interface Relation {
  readonly key: ForeignKey;
  readonly isReverse: boolean;
  readonly parent: Entity;
  readonly parentKey: Field;
  readonly child: Entity;
  readonly childKey: Field;
  readonly isMany: boolean;
}

export function forward(key: ForeignKey): Relation {
  const { owner: parent, field: parentKey, target: child, targetKey: childKey } = key;
  const isMany = isList(parentKey.type);
  return { key, isReverse: false, parent, parentKey, child, childKey, isMany };
}

export function reverse(key: ForeignKey, isMany: boolean): Relation {
  const { owner: child, field: childKey, target: parent, targetKey: parentKey } = key;
  return { key, isReverse: true, parent, parentKey, child, childKey, isMany };
}

/** A look-up such as `profileByUserId(userId: ID!): Profile` shows that a key is one-to-one. */
export function isUnique(schema: GraphQLSchema, { owner, field, targetKey }: ForeignKey): boolean {
  return rootFieldsOf(schema, owner).some(
    (root) =>
      root.isPlain &&
      !root.isMany &&
      root.field.args.filter(isRequiredArgument).length === 1 &&
      slotsFor(root, field, targetKey).some(({ takesNull }) => !takesNull),
  );
}

/** A field that leads to the same type is this relation, unless its name ties it to another key. */
export function exists(schema: GraphQLSchema, relation: Relation): boolean {
  const { key, parent, child, isMany, isReverse } = relation;
  const typeNames = [parent, child].map(({ name }) => stemOf(wordsOf(name)));
  const rivals = [...new Set([parent, child])]
    .flatMap(referencesOf)
    .filter(({ field }) => field !== key.field);
  const isQualified = stemOf(key.role) !== stemOf(wordsOf(key.target.name));

  if (hasOwnSpelling(schema, relation)) return true;
  return fieldsGiving(schema, parent, child).some((rows) => {
    if (rows.isMany !== isMany) return false;
    const words = wordsOf(rows.field.name);
    const isOthers = rivals.some(({ owner, field: other, role }) =>
      owner === parent && isList(other.type) === isMany && stemOf(role) === stemOf(words)
        ? true
        : !typeNames.includes(stemOf(role)) && mentions(words, role) && !mentions(key.role, role),
    );
    // `creator: User` is not the relation of `assigneeId`.
    if (isOthers || (!isReverse && key.isByRole && !mentions(words, key.role))) return false;
    // Of `addressId` and `billingAddressId`, a plain `orders` on the address belongs to the first.
    const hasPlainRival = rivals.some(
      ({ owner, role }) => owner === key.owner && stemOf(role) === stemOf(wordsOf(key.target.name)),
    );
    return !(isReverse && isQualified && hasPlainRival) || mentions(words, key.role);
  });
}

/** drizzle-graphql gives each relation a type of its own, as in `artist: AlbumsArtistRelation`. */
function hasOwnSpelling(schema: GraphQLSchema, relation: Relation): boolean {
  const { key, parent, child, isMany, isReverse } = relation;
  const stems = isReverse ? aliasesOf(schema, child) : [stemOf(key.role)];
  return Object.values(parent.getFields()).some(({ name, type }) => {
    const rows = getNamedType(type);
    if (!stems.includes(stemOf(wordsOf(name))) || isList(type) !== isMany) return false;
    return isEntity(rows) && rows !== child && rootFieldsOf(schema, rows).length === 0;
  });
}
