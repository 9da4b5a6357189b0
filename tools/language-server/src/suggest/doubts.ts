import type { GraphQLSchema } from 'graphql';
import { type ForeignKey, isNodeId, isNumber, isUuid, scalarOf } from './keys.js';
import { type RootField, rootFieldsOf } from './root-fields.js';
import { type Slot, slotsFor } from './slots.js';
import { upstreamOfType } from './upstreams.js';
import { mentions, wordsOf } from './words.js';

/** Why a key whose name fits may still hold other values than the field that it points to. */
export function doubtAbout(schema: GraphQLSchema, key: ForeignKey): string | undefined {
  const ways = rootFieldsOf(schema, key.target).flatMap((root) =>
    slotsFor(root, key.targetKey).map((slot) => ({ root, slot })),
  );
  return (
    foreignSystem(key) ?? opaqueId(key, ways) ?? unlikeColumns(schema, key) ?? notUnique(key, ways)
  );
}

/** A way to ask for the target by the field that the key points to. */
interface Way {
  readonly root: RootField;
  readonly slot: Slot;
}

const ELSEWHERE = /\b(external|third[- ]party|provider|legacy)\b/i;
const GLOBAL_ID = /gid:\/\/|\b(global(ly unique)?|opaque) id/i;

/** "The id of the Jira project", or "The payment reference from the payment provider". */
function foreignSystem({ field, role, target }: ForeignKey): string | undefined {
  const [sentence = ''] = (field.description ?? '').split(/\.\s/);
  const brand = [...sentence.matchAll(/ ([A-Z][a-z]\w*) (?=(\w+))/g)].find(([, , next = '']) =>
    mentions(role.slice(-1), wordsOf(next)),
  );
  const [, word] = brand ?? ELSEWHERE.exec(sentence) ?? [];
  if (!word || mentions([...role, ...wordsOf(target.name)], wordsOf(word))) return undefined;
  return `its description says "${word}", so it may be another system's id`;
}

/** An `ID` may be a column, or a text like `gid://app/Project/7` that no column holds. */
function opaqueId({ field, target, targetKey }: ForeignKey, ways: Way[]): string | undefined {
  if (scalarOf(targetKey) !== 'ID' || !(isNumber(field) || isUuid(field))) return undefined;
  // Servers that generate a filter for each column give the columns as they are.
  const isColumn = isNodeId(target, targetKey)
    ? ways.some(({ slot }) => slot.isOperator && ['ID', 'String'].includes(slot.scalar))
    : isUuid(field) || ways.some(({ slot }) => slot.path.length > 1);
  if (isColumn && !GLOBAL_ID.test(targetKey.description ?? '')) return undefined;
  return (
    `it is of type ${scalarOf(field)}, and ${target.name}.${targetKey.name} is an ID that may be ` +
    'spelt otherwise. Join them with @coerce if the values are equal, and else with @format'
  );
}

/** In one database a foreign key has its target's type. A text beside a number is some other id. */
function unlikeColumns(schema: GraphQLSchema, key: ForeignKey): string | undefined {
  const { owner, field, target, targetKey } = key;
  const pair = [field, targetKey];
  const isUnlike =
    pair.some((each) => scalarOf(each) === 'String') &&
    pair.some((each) => isNumber(each) || isUuid(each));
  if (!isUnlike || upstreamOfType(schema, owner) !== upstreamOfType(schema, target))
    return undefined;
  return (
    `it is of type ${scalarOf(field)}, and ${target.name}.${targetKey.name} is of type ` +
    `${scalarOf(targetKey)}. Join them with @coerce if the values are equal`
  );
}

/** A filter on `code` does not show that two rows cannot share one. A look-up by it does. */
function notUnique({ suffix, target, targetKey }: ForeignKey, ways: Way[]): string | undefined {
  if (!/^(code|key)$/.test(suffix) || !target.getFields().id) return undefined;
  const isLookup = ({ root, slot }: Way): boolean =>
    slot.path.length === 1 || (!root.isMany && !slot.isOperator);
  if (ways.some(isLookup)) return undefined;
  return `nothing shows that ${target.name}.${targetKey.name} is unique`;
}
