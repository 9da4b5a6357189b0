import type { GraphQLSchema } from 'graphql';
import { type Candidate, candidatesFor, passingChecker } from './candidates.js';
import { nameFor } from './field-names.js';
import { type Remark, findForeignKeys } from './foreign-keys.js';
import type { Proposal } from './proposal.js';
import { type Relation, exists, forward, isUnique, reverse } from './relations.js';
import { rootFieldsOf } from './root-fields.js';
import { suggestFilters } from './suggest-filters.js';
import { wordsOf } from './words.js';

export interface Suggestions {
  readonly proposals: readonly Proposal[];
  /** The joins that the schema hints at, and why they are not proposed. */
  readonly omissions: readonly Remark[];
  /** What to know about a proposal before keeping it. */
  readonly caveats: readonly Remark[];
}

/** The joins that a schema's names call for, in both directions. Each has passed the checker. */
export function suggestJoins(schema: GraphQLSchema, { withFilters = false } = {}): Suggestions {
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
  const caveats: Remark[] = [];
  const names = new Map<Relation, string>();
  for (const relation of relations) {
    const { parent, child, childKey } = relation;
    const candidate = best.get(relation);
    const isFree = (name: string): boolean =>
      !parent.getFields()[name] && !proposals.has(`${parent.name}.${name}`);
    const fieldName = nameFor(relation, candidate?.root.noun ?? wordsOf(child.name), isFree);
    const subject = `${parent.name}.${fieldName}`;
    names.set(relation, fieldName);
    if (candidate) {
      const { fieldType, text } = candidate;
      proposals.set(subject, { typeName: parent.name, fieldName, fieldType, text });
      caveats.push(...caveatsOf(candidate).map((reason) => ({ subject, reason })));
    } else if (!relation.isReverse || rootFieldsOf(schema, child).length > 0) {
      const reason = `no root field clearly gives every ${child.name} by "${childKey.name}"`;
      omissions.push({ subject, reason });
    }
  }
  const filters = withFilters ? suggestFilters(schema, names) : [];
  return { proposals: [...proposals.values(), ...filters], omissions, caveats };
}

function caveatsOf({ relation: { key, child, childKey }, readsAll }: Candidate): string[] {
  return [
    key.rival &&
      `"${key.field.name}" is taken to point to ${key.target.name}, of its own upstream, and not to ${key.rival.name}`,
    readsAll && `it reads every ${child.name}, as no filter covers "${childKey.name}"`,
  ].filter((reason) => typeof reason === 'string');
}
