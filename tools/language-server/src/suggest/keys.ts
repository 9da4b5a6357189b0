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
  /** It is named for a role, as `assigneeId` is, and not for its target. */
  readonly isByRole?: boolean;
  /** A type of another upstream that the key's name fits as well. */
  readonly rival?: Entity;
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
  const local = keys.filter((key) => !isNodeId(target, key));
  const fitting = ([columns, local, keys].find(({ length }) => length > 0) ?? []).filter((key) =>
    canEqual(field, key),
  );
  const alike = fitting.filter((key) => scalarOf(key) === scalarOf(field));
  const [targetKey, rival] = alike.length > 0 ? alike : fitting;
  return targetKey && !rival ? { ...reference, target, targetKey } : undefined;
}

export function scalarOf({ type }: Field): string {
  return getNamedType(type).name;
}

export function isNumber(field: Field): boolean {
  return /^(big|small)?int\d*$|^(float|long|numeric)$/i.test(scalarOf(field));
}

export function isUuid(field: Field): boolean {
  return /uuid|guid|objectid/i.test(scalarOf(field));
}

/** On most servers that have a `Node` interface, its id is no column's value. */
export function isNodeId(type: Entity, { name }: Field): boolean {
  return type.getInterfaces().some((each) => /Node$/.test(each.name) && each.getFields()[name]);
}

function canBeKey(field: Field): boolean {
  return isScalarType(getNamedType(field.type)) && !/^(bool|json|date|time)/i.test(scalarOf(field));
}

function canEqual(reference: Field, key: Field): boolean {
  const pair = [reference, key];
  return canBeKey(key) && !(pair.some(isNumber) && pair.some(isUuid));
}
