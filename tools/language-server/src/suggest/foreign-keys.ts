import type { GraphQLSchema } from 'graphql';
import { doubtAbout } from './doubts.js';
import { entitiesOf } from './entities.js';
import { type ForeignKey, type Reference, pointAt, referencesOf, scalarOf } from './keys.js';
import type { Entity } from './root-fields.js';
import { TargetFinder } from './targets.js';
import { stemOf, wordsOf } from './words.js';

/** What the user should know about a key or a join. */
export interface Remark {
  readonly subject: string;
  readonly reason: string;
}

/** The references that leave no doubt about the type and field that they point to, and the others. */
export function findForeignKeys(schema: GraphQLSchema): (ForeignKey | Remark)[] {
  const entities = entitiesOf(schema);
  const finder = new TargetFinder(schema, entities);

  function resolve(reference: Reference): ForeignKey | Remark | undefined {
    const { owner, field, role, suffix } = reference;
    const omit = (reason: string): Remark => ({ subject: `${owner.name}.${field.name}`, reason });
    const { types, isByRole, rival } = finder.targetsOf(reference);
    const fitting = types.flatMap((target) => pointAt(reference, target) ?? []);
    const alike = fitting.filter(({ targetKey }) => scalarOf(targetKey) === scalarOf(field));
    const keys = isByRole && alike.length > 0 ? alike : fitting;
    const [key, another] = keys;
    // Most fields that end in `code` or `key` are plain values, and not worth a remark.
    if (suffix !== 'id' && (!key || isByRole)) return undefined;

    if (types.length === 0) return omit('it does not clearly name a type of the schema');
    if (!key) return omit(`no one field of ${names(types)} is clearly its match`);
    if (another) return omit(`it could point to ${names(keys.map(({ target }) => target))}`);
    const tag = Object.keys(owner.getFields()).find(
      (name) => stemOf(wordsOf(name)) === stemOf([...role, 'type']),
    );
    // Beside a key that has a type's name, `productType` is a plain attribute.
    if (tag && isByRole) return omit(`the type that it points to depends on "${tag}"`);
    const doubt = doubtAbout(schema, key);
    return doubt ? omit(doubt) : { ...key, isByRole, rival };
  }

  return entities.flatMap(referencesOf).flatMap((reference) => resolve(reference) ?? []);
}

function names(types: readonly Entity[]): string {
  return types.map(({ name }) => name).join(' or ');
}
