import { JOIN_DIRECTIVES, MAX_NESTING, fieldOf } from '@graphql-join/language';
import {
  type GraphQLInputType,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isInputObjectType,
  isInputType,
  isListType,
} from 'graphql';
import type { Token } from './tokens.js';
import type { InputSlot, SelectionSlot, Slot, Word } from './word.js';

export interface JoinWords {
  readonly words: readonly Word[];
  /** The arguments of `@let` that are complete, as they are written. */
  readonly lets: readonly string[];
}

/** Tells what each word of a join string stands for, however unfinished the string is. */
export function readJoin(
  tokens: readonly Token[],
  schema: GraphQLSchema,
  parentType: GraphQLNamedType,
): JoinWords {
  const comments = tokens.filter(({ kind }) => kind === 'comment');
  const words = comments.map((token): Word => ({ ...token, slot: { kind: 'none' } }));
  const pending = tokens.filter(({ kind }) => kind !== 'comment').reverse();
  const lets: string[] = [];

  const peek = (ahead = 0): Token | undefined => pending.at(-1 - ahead);
  const sees = (...texts: string[]): boolean => texts.some((text) => text === peek()?.text);
  const skip = (text: string): boolean => sees(text) && pending.pop() !== undefined;
  const seesName = (): boolean => peek()?.kind === 'name';
  const seesLabel = (): boolean => seesName() && peek(1)?.text === ':';
  const take = (slot: Slot): string => {
    const token = pending.pop();
    if (token && token.kind !== 'mark') words.push({ ...token, slot });
    return token?.text ?? '';
  };
  const goesOn = (depth: number, ...enders: string[]): boolean =>
    pending.length > 0 && depth <= MAX_NESTING && !sees(...enders) && peek()?.kind !== 'directive';

  /** An unclosed list of inputs ends at whatever can only come after it. */
  function readInputs(of: Omit<InputSlot, 'kind' | 'given'>, inList: boolean, depth: number): void {
    const given = new Set<string>();
    while (goesOn(depth, ')', '}', ']', '{')) {
      const name = take(seesName() ? { kind: 'input', ...of, given } : { kind: 'none' });
      if (!skip(':')) continue;
      given.add(name);
      readValue(of.inputs.find((input) => input.name === name)?.type, inList, depth);
    }
  }

  function readValue(type: GraphQLInputType | undefined, inList: boolean, depth: number): void {
    if (skip('{')) {
      const named = getNamedType(type);
      const inputs = isInputObjectType(named) ? Object.values(named.getFields()) : [];
      readInputs({ inputs, owner: [named?.name ?? ''] }, inList, depth + 1);
      skip('}');
    } else if (skip('[')) {
      const list = getNullableType(type);
      const itemType = isListType(list) && isInputType(list.ofType) ? list.ofType : undefined;
      while (goesOn(depth + 1, ']', ')', '}') && !seesLabel()) {
        readValue(itemType, true, depth + 1);
      }
      skip(']');
    } else if (goesOn(depth, ']', ')', '}') && !seesLabel()) {
      take({ kind: 'value', type, inList });
    }
  }

  function readArguments(inputs: InputSlot['inputs'], owner: string[], depth: number): void {
    if (!skip('(')) return;
    readInputs({ inputs, owner }, false, depth + 1);
    skip(')');
  }

  function readField(
    owner: GraphQLNamedType | undefined,
    slot: Slot,
  ): GraphQLNamedType | undefined {
    const name = take(slot);
    const field = fieldOf(owner, name);
    readArguments(field?.args ?? [], [owner?.name ?? '', name], 0);
    return getNamedType(field?.type);
  }

  function readSelections(path: SelectionSlot['path']): void {
    if (!skip('{')) return;
    const owner = path.at(-1);
    while (goesOn(path.length, '}')) {
      if (skip('...')) {
        if (sees('on')) take({ kind: 'keyword' });
        const name = seesName() ? take({ kind: 'typeName', within: owner }) : '';
        readSelections([...path, schema.getType(name) ?? owner]);
      } else if (seesName()) {
        const alias = seesLabel() ? take({ kind: 'parentKey', path }) : undefined;
        skip(':');
        if (!seesName() || seesLabel()) continue;
        readSelections([...path, readField(owner, { kind: 'field', path, alias })]);
      } else {
        take({ kind: 'none' });
      }
    }
    skip('}');
  }

  function readLets(): void {
    if (!skip('(')) return;
    while (goesOn(0, ')', '{')) {
      const name = take({ kind: seesName() ? 'letName' : 'none' });
      const path = skip(':') && peek()?.kind === 'string' ? pending.pop() : undefined;
      if (!path) continue;
      if (/^"[\w.]+"$/.test(path.text) && name) lets.push(`${name}: ${path.text}`);
      words.push(...stepsOf(path, parentType));
    }
    skip(')');
  }

  const rootType = seesName()
    ? readField(schema.getQueryType() ?? undefined, { kind: 'rootField' })
    : undefined;
  while (pending.length > 0 && !sees('{')) {
    const name = take({ kind: 'directive' });
    const directive = JOIN_DIRECTIVES.find((each) => `@${each.name}` === name);
    if (name === '@let') readLets();
    else readArguments(directive?.args ?? [], [name], 0);
  }
  readSelections([rootType]);
  return { words: words.sort((a, b) => a.start - b.start), lets };
}

/** The steps of `"meta.author.id"`, each a word of its own. */
function stepsOf(path: Token, parentType: GraphQLNamedType): Word[] {
  let owner: GraphQLNamedType | undefined = parentType;
  return [...path.text.matchAll(/(?<=^"|\.)\w*/g)].map(({ 0: text, index }) => {
    const slot = { kind: 'pathStep', owner } as const;
    owner = getNamedType(fieldOf(owner, text)?.type);
    const start = path.start + index;
    return { kind: 'name', text, start, end: start + text.length, slot };
  });
}
