import { isList } from '@graphql-join/language';
import { getNamedType, type GraphQLOutputType, type GraphQLSchema } from 'graphql';
import { candidatesFor, passingChecker } from './candidates.js';
import { type Reference, pointAt, referencesOf } from './keys.js';
import { type Relation, forward, reverse } from './relations.js';
import { type Entity, aliasesOf, isEntity } from './root-fields.js';
import { mentions, stemOf, wordsOf } from './words.js';

/**
 * The join strings that could serve a declared field, best first. The declaration says which types
 * belong together, so this accepts keys and root fields that `suggestJoins` would not trust.
 */
export function inferJoins(
  schema: GraphQLSchema,
  typeName: string,
  fieldName: string,
  fieldType: GraphQLOutputType,
): string[] {
  const parent = schema.getType(typeName);
  const child = schema.getType(getNamedType(fieldType).name);
  if (!isEntity(parent) || !isEntity(child)) return [];
  const isMany = isList(fieldType);
  const words = wordsOf(fieldName);

  function namesType({ owner, role }: Reference, type: Entity): boolean {
    const stems = [stemOf(wordsOf(type.name)), ...aliasesOf(schema, type)];
    if (owner === type) stems.push('parent');
    return role.some((_, start) => stems.includes(stemOf(role.slice(start))));
  }

  // The field's own name is the best evidence, then the name of the type that the key points to.
  function evidence(reference: Reference, target: Entity): number {
    const { role } = reference;
    const namesField = stemOf(role) === stemOf(words) ? 4 : Number(mentions(words, role)) * 2;
    return namesField + (namesType(reference, target) ? 1 / role.length : 0);
  }

  const outgoing = referencesOf(parent)
    .filter(({ field }) => isList(field.type) === isMany)
    .flatMap((reference) => pointAt(reference, child) ?? [])
    .map(forward);
  const incoming = referencesOf(child)
    // Within one type, `mentor` follows `mentorId` and never leads back along it.
    .filter(({ role }) => parent !== child || (isMany && stemOf(role) !== stemOf(words)))
    .flatMap((reference) => pointAt(reference, parent) ?? [])
    .map((key) => reverse(key, isMany));

  const score = ({ key }: Relation): number => evidence(key, key.target);
  const candidates = [...outgoing, ...incoming]
    .filter((relation) => score(relation) > 0)
    .sort((a, b) => score(b) - score(a))
    .flatMap((relation) => candidatesFor(schema, relation))
    .map((candidate) => ({ ...candidate, fieldType: String(fieldType) }));
  return candidates.length > 0 ? passingChecker(schema, candidates).map(({ text }) => text) : [];
}
