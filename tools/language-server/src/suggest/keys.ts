import { isList, keyFieldsOf, type Field } from '@graphql-join/language';
import { getNamedType, isScalarType } from 'graphql';
import { memoize } from '../memoize.js';
import type { Entity } from './root-fields.js';
import { type Words, singular, stemOf, wordsOf } from './words.js';

/** A field that is named like a foreign key. */
export interface Reference {
  readonly owner: Entity;
  readonly field: Field;
  /** `billing address` in `billingAddressId`. */
  readonly role: Words;
  /** `id` in `billingAddressId`. */
  readonly suffix: string;
}

/** A reference, with the field that it points to. */
export interface ForeignKey extends Reference {
  readonly target: Entity;
  readonly targetKey: Field;
}

const SUFFIX = /^(id|uuid|code|key|slug|sku)$/;
const OWN_ID = /^(row|node|database|clientmutation)$/;

const scalarFieldsOf = memoize((type: Entity) => keyFieldsOf(type));

export const referencesOf = memoize((owner: Entity): Reference[] =>
  scalarFieldsOf(owner).flatMap((field) => {
    const words = wordsOf(field.name);
    const [role, suffix] = [words.slice(0, -1), singular(words.at(-1) ?? '')];
    if (role.length === 0 || !SUFFIX.test(suffix) || !canBeKey(field)) return [];
    const isOwnId = OWN_ID.test(stemOf(role)) || stemOf(role) === stemOf(wordsOf(owner.name));
    return isOwnId && !isList(field.type) ? [] : [{ owner, field, role, suffix }];
  }),
);

/** Absent when no field of `target`, or more than one, could be what the reference holds. */
export function pointAt(reference: Reference, target: Entity): ForeignKey | undefined {
  const { field, suffix } = reference;
  const named = (...words: Words): Field[] =>
    scalarFieldsOf(target).filter(
      (key) => !isList(key.type) && stemOf(wordsOf(key.name)) === stemOf(words),
    );
  const keys = [...named(suffix), ...named(...wordsOf(target.name), suffix)];
  // PostGraphile calls the column `rowId`, and gives `id` to an opaque value that no column holds.
  const columns = suffix === 'id' ? named('row', 'id') : [];
  const local = keys.filter((key) => !isGlobalId(target, key));
  const fitting = ([columns, local, keys].find(({ length }) => length > 0) ?? []).filter((key) =>
    canEqual(field, key, isGlobalId(target, key)),
  );
  const alike = fitting.filter((key) => scalarOf(key) === scalarOf(field));
  const [targetKey, rival] = alike.length > 0 ? alike : fitting;
  return targetKey && !rival ? { ...reference, target, targetKey } : undefined;
}

function scalarOf({ type }: Field): string {
  return getNamedType(type).name;
}

function canBeKey(field: Field): boolean {
  return isScalarType(getNamedType(field.type)) && !/^(bool|json|date|time)/i.test(scalarOf(field));
}

function isGlobalId(type: Entity, { name }: Field): boolean {
  return type.getInterfaces().some((each) => /Node$/.test(each.name) && each.getFields()[name]);
}

function canEqual(reference: Field, key: Field, isOpaque: boolean): boolean {
  const scalars = [scalarOf(reference), scalarOf(key)];
  if (scalars[0] === scalars[1]) return true;
  const hasNumber = scalars.some((name) =>
    /^(big|small)?int\d*$|^(float|long|numeric)$/i.test(name),
  );
  const hasText = isOpaque || scalars.some((name) => /uuid|guid|objectid/i.test(name));
  return canBeKey(key) && !(hasNumber && hasText);
}
