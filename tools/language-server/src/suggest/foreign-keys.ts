import { fieldsOf, isList, isRootType } from '@graphql-join/language';
import { isIntrospectionType, isObjectType, type GraphQLSchema } from 'graphql';
import { type ForeignKey, type Reference, pointAt, referencesOf } from './keys.js';
import { type Entity, aliasesOf } from './root-fields.js';
import { type Words, stemOf, wordsOf } from './words.js';

/** A join that the schema hints at, and why it is not proposed. */
export interface Omission {
  readonly subject: string;
  readonly reason: string;
}

/** Generated types that repeat an entity's columns, where a "key" is a sum or a maximum. */
const DERIVED_TYPE =
  /\b(aggregates?|group by|and return)\b|\bpayload$|\b(avg|max|min|sum|stddev|var|variance)( pop| samp)? fields$/;

/** Words that give a key a role. Any other may name a foreign system, as in `stripeCustomerId`. */
const QUALIFIER = new RegExp(
  '^(parent|child|root|billing|shipping|delivery|default|primary|secondary|main|home|away|' +
    'source|target|origin|destination|from|to|previous|next|first|last|latest|current|original|' +
    'owner|assigned|created|updated|deleted|approved|by|favou?rite|featured|related|pinned|co)$',
);

/** The references whose names leave no doubt about the type and field that they point to. */
export function findForeignKeys(schema: GraphQLSchema): (ForeignKey | Omission)[] {
  const entities = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .filter((type) => !isIntrospectionType(type) && !isRootType(schema, type))
    .filter(({ name }) => !DERIVED_TYPE.test(wordsOf(name).join(' ')));
  const byName = indexBy(entities, ({ name }) => [stemOf(wordsOf(name))]);
  const byAlias = indexBy(entities, (type) => aliasesOf(schema, type));

  function typesCalled(noun: Words, { owner, field }: Reference): Entity[] {
    // `ShopOrder.customerId` may mean `ShopCustomer`, unless that is a link table with the same key.
    const siblings = wordsOf(owner.name)
      .flatMap((_, end, words) => byName.get(stemOf([...words.slice(0, end + 1), ...noun])) ?? [])
      .filter((type) => type !== owner && !fieldsOf(type)[field.name]);
    const named = [...(byName.get(stemOf(noun)) ?? []), ...siblings];
    return named.length > 0 ? named : (byAlias.get(stemOf(noun)) ?? []);
  }

  function targetsOf(reference: Reference): Entity[] {
    const { role, owner } = reference;
    for (const [start, word] of role.entries()) {
      // `UserModel.userId` is the type's own id.
      const types = typesCalled(role.slice(start), reference);
      if (types.length > 0) return start === 0 && isOwnId(reference, types) ? [] : types;
      if (!QUALIFIER.test(word)) break;
    }
    return stemOf(role) === 'parent' ? [owner] : [];
  }

  function resolve(reference: Reference): ForeignKey | Omission | undefined {
    const { owner, field, role, suffix } = reference;
    const omit = (reason: string): Omission => ({ subject: `${owner.name}.${field.name}`, reason });
    const targets = targetsOf(reference);
    const keys = targets.flatMap((target) => pointAt(reference, target) ?? []);
    // Most fields that end in `code` or `key` are plain values, and not worth a remark.
    if (keys.length === 0 && suffix !== 'id') return undefined;

    const names = (types: Entity[]): string => types.map(({ name }) => name).join(' or ');
    if (targets.length === 0) return omit('it does not clearly name a type of the schema');
    if (keys.length === 0) return omit(`no one field of ${names(targets)} is clearly its match`);
    if (keys.length > 1) return omit(`it could point to ${names(keys.map((key) => key.target))}`);
    const tag = Object.keys(owner.getFields()).find(
      (name) => stemOf(wordsOf(name)) === stemOf([...role, 'type']),
    );
    // Beside a type that has the key's name, `productType` is a plain attribute.
    const isPolymorphic = tag && stemOf(role) === 'parent';
    return isPolymorphic ? omit(`the type that it points to depends on "${tag}"`) : keys[0];
  }

  return entities.flatMap(referencesOf).flatMap((reference) => resolve(reference) ?? []);
}

function isOwnId({ owner, field }: Reference, targets: readonly Entity[]): boolean {
  return targets.includes(owner) && !isList(field.type);
}

function indexBy(types: Entity[], stemsOf: (type: Entity) => string[]): Map<string, Entity[]> {
  const index = new Map<string, Entity[]>();
  for (const type of types) {
    for (const stem of new Set(stemsOf(type))) index.set(stem, [...(index.get(stem) ?? []), type]);
  }
  return index;
}
