import {
  fieldsOf,
  isTextFor,
  keyFieldsOf,
  rowPathsOf,
  type Field,
  type ParentValue,
} from '@graphql-join/language';
import {
  type GraphQLNamedType,
  doTypesOverlap,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isRequiredArgument,
} from 'graphql';
import { CompletionItemKind } from 'vscode-languageserver';
import type { Candidate } from './candidate.js';
import type { JoinView } from './join-view.js';
import type { SelectionSlot } from './word.js';

const kind = CompletionItemKind.Field;

/** Above the rows, the ways down to them. From the rows on, the keys whose types fit. */
export function selectionCandidates(view: JoinView, slot: SelectionSlot): Candidate[] {
  const owner = slot.path.at(-1);
  if (!owner) return [];
  if (slot.kind === 'parentKey') {
    return view.scope.parentNames.map((label) => ({
      label,
      kind,
      likely: view.mentions(`$${label}`),
    }));
  }
  if (slot.alias !== undefined) return childKeys(view, owner, view.parentValue(slot.alias));

  const wanted = getNamedType(view.field?.type);
  const isRow = (type: GraphQLNamedType | undefined): boolean =>
    !isCompositeType(wanted) ||
    (isCompositeType(type) && doTypesOverlap(view.schema, type, wanted));
  // With `@pick`, the field's type is that of a part, and the rows are the first list.
  const picks = view.mentions('@pick');
  if (view.hasKeys && (picks ? slot.inList : slot.path.some(isRow))) {
    return [...keyPairs(view, owner), ...fragments(view, owner), ...nested(owner)];
  }

  const paths =
    view.hasKeys && !picks && isCompositeType(wanted) ? rowPathsOf(view.schema, owner, wanted) : [];
  const calls = slot.inList ? [] : withArguments(owner);
  const ways = paths
    .filter(([first]) => !calls.some(({ about }) => about === first))
    .map((path) => ({ ...opening(path), likely: true }));
  const others = [...calls, ...nested(owner)].filter(
    ({ label }) => !ways.some((way) => way.label === label),
  );
  const leadsToRows = ({ about }: Candidate): boolean =>
    isRow(typeOf(owner, about)) || paths.some(([first]) => first === about);
  return [...ways, ...others.map((each) => ({ ...each, likely: leadsToRows(each) }))];
}

/** In a computed field's selection set, any field will do. */
export function anyField({ path }: SelectionSlot): Candidate[] {
  return Object.values(fieldsOf(path.at(-1))).map(({ name, type }) =>
    isCompositeType(getNamedType(type)) ? opening([name]) : { label: name, kind },
  );
}

/** The fields of a namespace, which take the parents' keys as a root field does. */
export function withArguments(owner: GraphQLNamedType): Candidate[] {
  return Object.values(fieldsOf(owner))
    .filter(({ args }) => args.length > 0)
    .map(({ name }) => ({
      label: `${name}(…)`,
      kind: CompletionItemKind.Function,
      before: `${name}(`,
      after: ')',
      about: name,
    }));
}

function keyPairs(view: JoinView, owner: GraphQLNamedType): Candidate[] {
  const parents = view.scope.parentNames.flatMap((name) => view.parentValue(name) ?? []);
  return parents.flatMap((parent) =>
    fitting(view, owner, parent).map((child) => ({
      label: parent.name === child.name ? child.name : `${parent.name}: ${child.name}`,
      kind,
      about: child.name,
      detail: `${view.parentType.name}.${parent.name} = ${owner.name}.${child.name}`,
      likely: view.mentions(`$${parent.name}`),
    })),
  );
}

function childKeys(view: JoinView, owner: GraphQLNamedType, parent?: ParentValue): Candidate[] {
  const fit = parent ? fitting(view, owner, parent) : [];
  // With none of the parent's type, any key can be chosen, and its diagnostic then offers @coerce.
  return (fit.length > 0 ? fit : keyFieldsOf(owner)).map(({ name }) => ({ label: name, kind }));
}

function fitting(view: JoinView, owner: GraphQLNamedType, parent: ParentValue): Field[] {
  const isCoerced = view.mentions('@coerce') && view.mentions(`$${parent.name}`);
  return keyFieldsOf(owner).filter(
    ({ type }) =>
      isCoerced ||
      getNamedType(type).name === parent.leafType.name ||
      isTextFor(parent, getNamedType(type)),
  );
}

export function fragments({ schema }: JoinView, owner: GraphQLNamedType): Candidate[] {
  const types = isAbstractType(owner) ? schema.getPossibleTypes(owner) : [];
  return types.map(({ name }) => ({
    ...opening([`... on ${name}`]),
    kind: CompletionItemKind.Class,
  }));
}

export function nested(owner: GraphQLNamedType): Candidate[] {
  return Object.values(fieldsOf(owner))
    .filter(
      ({ type, args }) => isCompositeType(getNamedType(type)) && !args.some(isRequiredArgument),
    )
    .map(({ name }) => opening([name]));
}

function opening(path: readonly string[]): Candidate {
  const before = path.map((step) => `${step} { `).join('');
  const after = ' }'.repeat(path.length);
  return { label: `${before}…${after}`, kind, before, after, about: path[0] };
}

function typeOf(owner: GraphQLNamedType, fieldName = ''): GraphQLNamedType | undefined {
  return getNamedType(fieldsOf(owner)[fieldName]?.type);
}
