import { NAMING_DIRECTIVES, fieldsOf, isList, rowPathsOf } from '@graphql-join/language';
import {
  type GraphQLNamedType,
  type GraphQLSchema,
  doTypesOverlap,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isEnumType,
  isInputObjectType,
  isIntrospectionType,
  isNonNullType,
  specifiedScalarTypes,
} from 'graphql';
import { CompletionItemKind as Kind } from 'vscode-languageserver';
import type { Candidate } from './candidate.js';
import type { Cursor } from './cursor.js';
import { filterRootFields, gatherCandidates, keyVariables } from './filter-help.js';
import { inferredJoins } from './inferred-joins.js';
import type { JoinView } from './join-view.js';
import { anyField, selectionCandidates } from './selection-candidates.js';
import type { InputSlot, ValueSlot, Word } from './word.js';

export function candidatesAt({ config, word, view, text }: Cursor): Candidate[] {
  const { slot } = word;
  if (word.kind === 'string' || word.kind === 'number') return [];
  if (slot.kind === 'typeName') return typeNames(config.checked.schema, slot.within);
  const rest = text.text.slice(word.end).trimStart();
  if (slot.kind === 'input') return inputs(slot, word, rest);
  if (!view) {
    if (slot.kind === 'value') return literals(slot);
    return slot.kind === 'field' ? anyField(slot) : [];
  }
  switch (slot.kind) {
    case 'rootField':
      return view.filter ? filterRootFields(view) : [...wholeJoins(view), ...rootFields(view)];
    case 'directive':
      return directives(view, word, rest);
    case 'value':
      return [...variables(view, word, slot), ...(word.kind === 'variable' ? [] : literals(slot))];
    case 'pathStep':
      return Object.keys(fieldsOf(slot.owner)).map((label) => ({ label, kind: Kind.Field }));
    case 'placeholder':
      return placeholders(view, word);
    case 'field':
    case 'parentKey':
      return (view.filter ? gatherCandidates : selectionCandidates)(view, slot);
    default:
      return [];
  }
}

function typeNames(schema: GraphQLSchema, within?: GraphQLNamedType): Candidate[] {
  const types = isAbstractType(within)
    ? schema.getPossibleTypes(within)
    : [...Object.values(schema.getTypeMap()), ...specifiedScalarTypes];
  const offered = within && !isAbstractType(within) ? [within] : types;
  const names = offered.filter((type) => !isIntrospectionType(type)).map(({ name }) => name);
  return [...new Set(names)].map((label) => ({ label, kind: Kind.Class }));
}

/** For a string that is empty, or holds only the first letters of a join. */
function wholeJoins({ config, join, field }: JoinView): Candidate[] {
  if (!/^\s*\w*\s*$/.test(join.query.text)) return [];
  return inferredJoins(config, join.typeKey.text, field).map((label) => ({
    label,
    kind: Kind.Snippet,
    about: /^\w+/.exec(label)?.[0],
    likely: true,
  }));
}

function rootFields({ schema, field }: JoinView): Candidate[] {
  const wanted = getNamedType(field?.type);
  const givesWanted = (type: GraphQLNamedType): boolean =>
    isCompositeType(type) && isCompositeType(wanted)
      ? doTypesOverlap(schema, type, wanted) || rowPathsOf(schema, type, wanted).length > 0
      : type === wanted;
  return Object.values(fieldsOf(schema.getQueryType())).map(({ name, type }) => ({
    label: name,
    kind: Kind.Function,
    likely: givesWanted(getNamedType(type)),
  }));
}

function directives(view: JoinView, word: Word, rest: string): Candidate[] {
  return view.directives.flatMap(({ name, args, isRepeatable }) => {
    const label = `@${name}`;
    if (view.mentions(label) && !isRepeatable && word.text !== label) return [];
    const needsParentheses =
      (args.length > 0 || name in NAMING_DIRECTIVES) && !rest.startsWith('(');
    return [
      { label, kind: Kind.Keyword, ...(needsParentheses && { before: `${label}(`, after: ')' }) },
    ];
  });
}

/** The parent's fields, and the other names that the join gives. */
function placeholders({ words, parentType, scope }: JoinView, word: Word): Candidate[] {
  const own = words.findLast(({ slot, start }) => slot.kind === 'letName' && start < word.start);
  const names = new Set([...scope.parentNames, ...Object.keys(fieldsOf(parentType))]);
  return [...names]
    .filter((name) => name !== own?.text)
    .map((label) => ({ label, kind: Kind.Field }));
}

function inputs(slot: InputSlot, word: Word, rest: string): Candidate[] {
  return slot.inputs
    .filter(({ name }) => !slot.given.has(name) || name === word.text)
    .map(({ name, type, defaultValue }) => ({
      label: name,
      kind: Kind.Property,
      before: rest.startsWith(':') ? name : `${name}: `,
      likely: isNonNullType(type) && defaultValue === undefined,
    }));
}

function variables(view: JoinView, word: Word, slot: ValueSlot): Candidate[] {
  const keys = view.filter && keyVariables(view, word, slot);
  const others = view.scope.variableNames.flatMap((name) => {
    const binding = view.variable(name);
    if (!binding || (keys && binding.kind !== 'request')) return [];
    const passing = binding.kind === 'parent' ? view.passingAt(word, slot, binding.value) : 'own';
    const likely = slot.type !== undefined && view.fits(name, binding, passing, slot.type);
    return [{ label: `$${name}`, kind: Kind.Variable, likely }];
  });
  return [...(keys ?? []), ...others];
}

function literals({ type }: ValueSlot): Candidate[] {
  const named = getNamedType(type);
  if (type && isInputObjectType(named)) {
    const [before, after] = isList(type) ? ['[{ ', ' }]'] : ['{ ', ' }'];
    return [{ label: `${before}…${after}`, kind: Kind.Struct, before, after, likely: true }];
  }
  const booleans = named?.name === 'Boolean' ? ['true', 'false'] : [];
  const labels = isEnumType(named) ? named.getValues().map(({ name }) => name) : booleans;
  return labels.map((label) => ({ label, kind: Kind.EnumMember, likely: true }));
}
