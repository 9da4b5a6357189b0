import {
  JOIN_DIRECTIVES,
  describePaging,
  fieldOf,
  parentVariableType,
  type Field,
  type ParentValue,
  type Passing,
} from '@graphql-join/language';
import {
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLNamedType,
  type NameNode,
  astFromValue,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  isUnionType,
  print,
} from 'graphql';
import type { SourceRange } from '../files/text-file.js';
import { locate } from '../source/mapped-text.js';
import { coordinateOf } from '../source/site.js';
import type { Cursor } from './cursor.js';
import type { JoinView } from './join-view.js';
import { spell } from './spell.js';
import type { ValueSlot, Word } from './word.js';

/** What a word refers to: all that hover, completion and go-to-definition say about it. */
export interface Subject {
  /** As SDL. */
  readonly signature: string;
  /** Paragraphs of Markdown. */
  readonly notes: readonly (string | null | undefined)[];
  readonly deprecationReason?: string | null;
  /** Its place in the schema, from the outside in: `['Query', 'getAuthors', 'ids']`. */
  readonly path?: readonly string[];
  readonly nameNode?: NameNode;
  /** Its place in the source, when it is defined there and not in SDL. */
  readonly definedAt?: SourceRange;
}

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
      return directiveSubject(text);
    case 'input': {
      const input = slot.inputs.find(({ name }) => name === text);
      return input && elementSubject(input, inputSignature(input), [...slot.owner, text]);
    }
    case 'letName':
    case 'placeholder':
    case 'parentKey':
      return view && parentSubject(view, text);
    case 'value':
      if (text.startsWith('$')) return view && variableSubject(view, word, slot, text.slice(1));
      return enumValueSubject(getNamedType(slot.type), text);
    default:
      return undefined;
  }
}

export function markdownOf({ signature, notes, deprecationReason }: Subject): string {
  const deprecation = deprecationReason && `**Deprecated:** ${deprecationReason}`;
  return [`\`\`\`graphql\n${signature}\n\`\`\``, ...notes, deprecation]
    .filter(Boolean)
    .join('\n\n');
}

interface SchemaElement {
  readonly description?: string | null;
  readonly deprecationReason?: string | null;
  readonly astNode?: { readonly name: NameNode } | null;
}

function elementSubject(element: SchemaElement, signature: string, path: string[]): Subject {
  const { description, deprecationReason, astNode } = element;
  return { signature, notes: [description], deprecationReason, path, nameNode: astNode?.name };
}

export function typeSubject(type: GraphQLNamedType | null | undefined): Subject | undefined {
  if (!type) return undefined;
  const kinds = {
    type: isObjectType,
    interface: isInterfaceType,
    union: isUnionType,
    enum: isEnumType,
    input: isInputObjectType,
  };
  const keyword = Object.entries(kinds).find(([, is]) => is(type))?.[0] ?? 'scalar';
  return elementSubject(type, `${keyword} ${type.name}`, [type.name]);
}

function fieldSubject(
  owner: GraphQLNamedType | null | undefined,
  name: string,
): Subject | undefined {
  const field = fieldOf(owner, name);
  return owner && field ? declaredSubject(owner.name, field) : undefined;
}

function rootFieldSubject({ config, join, schema }: JoinView, name: string): Subject | undefined {
  const subject = fieldSubject(schema.getQueryType(), name);
  const checked = config.checked.joins.get(coordinateOf(join));
  const paging = checked?.rootField.name === name ? describePaging(checked) : undefined;
  return subject && { ...subject, notes: [...subject.notes, paging && `The join ${paging}.`] };
}

export function declaredSubject(typeName: string, field: Field): Subject {
  const signature = `${typeName}.${field.name}${argumentList(field.args)}: ${String(field.type)}`;
  return elementSubject(field, signature, [typeName, field.name]);
}

function directiveSubject(text: string): Subject | undefined {
  const directive = JOIN_DIRECTIVES.find(({ name }) => `@${name}` === text);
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
  const binding = view.variable(name);
  if (!binding) return undefined;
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
        `The client's value for this parameter of \`${view.join.fieldKey.text}\`.`,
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

function argumentList(args: readonly GraphQLArgument[]): string {
  const signatures = args.map(inputSignature);
  if (signatures.length > 3) return `(\n  ${signatures.join('\n  ')}\n)`;
  return signatures.length > 0 ? `(${signatures.join(', ')})` : '';
}

function inputSignature(input: GraphQLArgument | GraphQLInputField): string {
  const { name, type, astNode, defaultValue } = input;
  // A custom scalar's default may be an object, which `astFromValue` refuses.
  const isPrintable = defaultValue !== undefined && typeof defaultValue !== 'object';
  const node =
    astNode?.defaultValue ?? (isPrintable ? astFromValue(defaultValue, type) : undefined);
  return `${name}: ${String(type)}${node ? ` = ${print(node)}` : ''}`;
}
