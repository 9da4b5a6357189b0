import { fieldOf } from '@graphql-join/language';
import {
  type GraphQLDirective,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
} from 'graphql';
import type { Token } from './tokens.js';
import { WordReader, below } from './word-reader.js';
import type { Word } from './word.js';

export interface JoinWords {
  readonly words: readonly Word[];
  /** Each name that `@let` or `@format` gives in full, as a directive of its own. */
  readonly namings: readonly string[];
}

export interface JoinTypes {
  readonly schema: GraphQLSchema;
  readonly parentType: GraphQLNamedType;
  readonly directives: readonly GraphQLDirective[];
  /** Where the path of `@pick` starts, if the string is whole enough to tell. */
  readonly pickedFrom: () => GraphQLNamedType | undefined;
}

/** Tells what each word of a join string stands for, however unfinished the string is. */
export function readJoin(tokens: readonly Token[], types: JoinTypes): JoinWords {
  const { schema, parentType } = types;
  const reader = new WordReader(tokens, schema);
  const namings: string[] = [];
  const rootField = reader.seesName()
    ? reader.readField(schema.getQueryType(), { kind: 'rootField' })
    : undefined;

  while (reader.peek() && !reader.sees('{')) {
    const name = reader.take({ kind: 'directive' });
    const inputs = types.directives.find((each) => `@${each.name}` === name)?.args ?? [];
    if (name === '@let' || name === '@format') {
      for (const [label, text] of readNamings(reader)) {
        if (/^"[^]*[^\\]"$/.test(text.text) && label)
          namings.push(`${name}(${label}: ${text.text})`);
        reader.add(name === '@let' ? pathIn(text, parentType) : placeholdersIn(text, parentType));
      }
    } else {
      reader.readArguments(inputs, [name]);
    }
  }
  reader.readSelections(below({ path: [], inList: false }, rootField));

  const words = reader.words.flatMap((word, index, all) =>
    word.kind === 'string' && isPickPath(all[index - 1])
      ? pathIn(word, types.pickedFrom() ?? getNamedType(rootField?.type))
      : word,
  );
  return { words, namings };
}

/** The words of a computed field's `selectionSet`. */
export function readSelectionSet(
  tokens: readonly Token[],
  schema: GraphQLSchema,
  typeName: string,
): Word[] {
  const reader = new WordReader(tokens, schema);
  reader.readSelections({ path: [schema.getType(typeName) ?? undefined], inList: false });
  // An alias here is the user's own name, and no key.
  return reader.words.filter(({ slot }) => slot.kind !== 'parentKey');
}

function readNamings(reader: WordReader): [label: string, text: Token][] {
  const found: [string, Token][] = [];
  if (!reader.skip('(')) return found;
  while (reader.goesOn(0, ')', '{')) {
    const label = reader.take({ kind: reader.seesName() ? 'letName' : 'none' });
    const text = reader.skip(':') ? reader.takeString() : undefined;
    if (text) found.push([label, text]);
  }
  reader.skip(')');
  return found;
}

function isPickPath(label: Word | undefined): boolean {
  return label?.slot.kind === 'input' && label.slot.owner[0] === '@pick';
}

/** The steps of `"meta.author.id"`, each a word of its own. */
function pathIn({ text, start }: Token, from: GraphQLNamedType | undefined): Word[] {
  return stepsOf(/^"([\w.]*)/.exec(text)?.[1] ?? '', start + 1, from);
}

/** The names in the braces of `"Product/{productId}"`. */
function placeholdersIn({ text, start }: Token, parentType: GraphQLNamedType): Word[] {
  return [...text.matchAll(/\{\{|\{([\w.]*)/g)].flatMap(({ 1: path, index }) => {
    const [first, ...rest] = path === undefined ? [] : stepsOf(path, start + index + 1, parentType);
    return first ? [{ ...first, slot: { kind: 'placeholder' } as const }, ...rest] : [];
  });
}

function stepsOf(path: string, offset: number, from: GraphQLNamedType | undefined): Word[] {
  let owner = from;
  return [...path.matchAll(/(?<=^|\.)\w*/g)].map(({ 0: text, index }) => {
    const slot = { kind: 'pathStep', owner } as const;
    owner = getNamedType(fieldOf(owner, text)?.type);
    const start = offset + index;
    return { kind: 'name', text, start, end: start + text.length, slot };
  });
}
