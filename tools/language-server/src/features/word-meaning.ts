import {
  describePaging,
  fieldOf,
  parentVariableType,
  type ParentValue,
  type Passing,
} from '@graphql-join/language';
import { type GraphQLNamedType, getNamedType, isEnumType } from 'graphql';
import { locate } from '../source/mapped-text.js';
import { coordinateOf } from '../source/site.js';
import type { Cursor } from './cursor.js';
import { gatheredSubject } from './filter-help.js';
import type { JoinView } from './join-view.js';
import { spell } from './spell.js';
import {
  type Subject,
  argumentList,
  declaredSubject,
  elementSubject,
  inputSignature,
  inputSubject,
  typeSubject,
} from './subject.js';
import type { ValueSlot, Word } from './word.js';

/** What the word under the cursor refers to, or would if it were `text`. */
export function subjectOf(cursor: Cursor, text = cursor.word.text): Subject | undefined {
  const { config, word, view } = cursor;
  const { slot } = word;
  const { schema } = config.checked;
  switch (slot.kind) {
    case 'typeName':
      return typeSubject(schema.getType(text));
    case 'rootField':
      return view && rootFieldSubject(view, text);
    case 'pathStep':
      return fieldSubject(slot.owner, text);
    case 'field':
      return fieldSubject(slot.path.at(-1), text);
    case 'directive':
      return view && directiveSubject(view, text);
    case 'input': {
      const input = slot.inputs.find(({ name }) => name === text);
      return input && inputSubject(slot.owner, input);
    }
    case 'letName':
    case 'placeholder':
    case 'parentKey':
      if (view?.filter) return gatheredSubject(view, word, text);
      return view && parentSubject(view, text);
    case 'value':
      if (text.startsWith('$')) return view && variableSubject(view, word, slot, text.slice(1));
      return enumValueSubject(getNamedType(slot.type), text);
    default:
      return undefined;
  }
}

function fieldSubject(
  owner: GraphQLNamedType | null | undefined,
  name: string,
): Subject | undefined {
  const field = fieldOf(owner, name);
  return owner && field ? declaredSubject(owner.name, field) : undefined;
}

function rootFieldSubject(
  { config, join, schema, filter }: JoinView,
  name: string,
): Subject | undefined {
  const subject = fieldSubject(schema.getQueryType(), name);
  const { joins, filters } = config.checked;
  const checked = joins.get(coordinateOf(join)) ?? filters.get(coordinateOf(join))?.search;
  const paging = checked?.rootField.name === name ? describePaging(checked) : undefined;
  return (
    subject && {
      ...subject,
      notes: [...subject.notes, paging && `The ${filter ? 'search' : 'join'} ${paging}.`],
    }
  );
}

function directiveSubject({ directives }: JoinView, text: string): Subject | undefined {
  const directive = directives.find(({ name }) => `@${name}` === text);
  return (
    directive && { signature: text + argumentList(directive.args), notes: [directive.description] }
  );
}

function enumValueSubject(type: GraphQLNamedType | undefined, name: string): Subject | undefined {
  const value = isEnumType(type) ? type.getValue(name) : undefined;
  return type && value
    ? elementSubject(value, `${type.name}.${name}`, [type.name, name])
    : undefined;
}

function parentSubject(view: JoinView, name: string): Subject | undefined {
  const definition = view.words.find(({ slot, text }) => slot.kind === 'letName' && text === name);
  const value = definition && view.parentValue(name);
  if (!definition || !value) return fieldSubject(view.parentType, name);
  return {
    signature: `${name}: ${String(value.type)}`,
    notes: [`A name for ${value.template ? 'the text ' : ''}\`${pathOf(view, value)}\`.`],
    definedAt: locate(view.join.query, definition),
  };
}

const PASSED_AS: Readonly<Record<Passing, (path: string) => string>> = {
  batch: (path) => `The distinct values of \`${path}\` in the batch, without nulls.`,
  tuple: (path) =>
    `One value of \`${path}\`. The object around it repeats for each distinct tuple.`,
  own: (path) => `The one parent's \`${path}\`. If it is null and may not be, no call is made.`,
};

function variableSubject(
  view: JoinView,
  word: Word,
  slot: ValueSlot,
  name: string,
): Subject | undefined {
  const gathered = view.filter && gatheredSubject(view, word, name);
  const binding = view.variable(name);
  if (gathered || !binding) return gathered;
  if (binding.kind === 'request') {
    return {
      signature: `$${name}: ${String(binding.type)}`,
      notes: ['A value of the current request, from the `variables` option.'],
      definedAt: view.config.sites.find((site) => site.variables.has(name))?.variables.get(name)
        ?.at,
    };
  }
  if (binding.kind === 'parameter') {
    const { parameter } = binding;
    return {
      signature: `$${inputSignature(parameter)}`,
      notes: [
        `The client's value for ${view.filter ? '' : 'this parameter of '}\`${view.join.fieldKey.text}\`.`,
        parameter.description,
      ],
      nameNode: parameter.astNode?.name,
    };
  }
  const passing = view.passingAt(word, slot, binding.value);
  const parent = parentSubject(view, name);
  return {
    ...parent,
    signature: `$${name}: ${String(parentVariableType(binding.value, passing))}`,
    notes: [PASSED_AS[passing](pathOf(view, binding.value)), ...(parent?.path ? parent.notes : [])],
  };
}

function pathOf({ parentType }: JoinView, value: ParentValue): string {
  return spell(parentType.name, value);
}
