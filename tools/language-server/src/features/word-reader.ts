import { MAX_NESTING, fieldOf, isList, type Field } from '@graphql-join/language';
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

type Level = Pick<SelectionSlot, 'path' | 'inList'>;

/** Reads GraphQL's fields, arguments and selections into words, however unfinished they are. */
export class WordReader {
  private readonly found: Word[];
  private readonly pending: Token[];

  constructor(
    tokens: readonly Token[],
    private readonly schema: GraphQLSchema,
  ) {
    const comments = tokens.filter(({ kind }) => kind === 'comment');
    this.found = comments.map((token) => ({ ...token, slot: { kind: 'none' } }));
    this.pending = tokens.filter(({ kind }) => kind !== 'comment').reverse();
  }

  get words(): Word[] {
    return this.found.sort((a, b) => a.start - b.start);
  }

  add(words: readonly Word[]): void {
    for (const word of words) this.found.push(word);
  }

  peek(ahead = 0): Token | undefined {
    return this.pending.at(-1 - ahead);
  }

  sees(...texts: string[]): boolean {
    return texts.some((text) => text === this.peek()?.text);
  }

  seesName(): boolean {
    return this.peek()?.kind === 'name';
  }

  skip(text: string): boolean {
    return this.sees(text) && this.pending.pop() !== undefined;
  }

  /** Takes a string without making a word of it, for a caller who reads what is inside. */
  takeString(): Token | undefined {
    return this.peek()?.kind === 'string' ? this.pending.pop() : undefined;
  }

  take(slot: Slot): string {
    const token = this.pending.pop();
    if (token && token.kind !== 'mark') this.found.push({ ...token, slot });
    return token?.text ?? '';
  }

  goesOn(depth: number, ...enders: string[]): boolean {
    const next = this.peek();
    return !!next && depth <= MAX_NESTING && !this.sees(...enders) && next.kind !== 'directive';
  }

  readField(owner: GraphQLNamedType | null | undefined, slot: Slot): Field | undefined {
    const name = this.take(slot);
    const field = fieldOf(owner, name);
    this.readArguments(field?.args ?? [], [owner?.name ?? '', name]);
    return field;
  }

  readArguments(inputs: InputSlot['inputs'], owner: string[]): void {
    if (!this.skip('(')) return;
    this.readInputs({ inputs, owner }, false, 1);
    this.skip(')');
  }

  readSelections(level: Level): void {
    if (!this.skip('{')) return;
    const { path } = level;
    const owner = path.at(-1);
    while (this.goesOn(path.length, '}')) {
      if (this.skip('...')) {
        if (this.sees('on')) this.take({ kind: 'keyword' });
        const name = this.seesName() ? this.take({ kind: 'typeName', within: owner }) : '';
        this.readSelections({ ...level, path: [...path, this.schema.getType(name) ?? owner] });
      } else if (this.seesName()) {
        const alias = this.seesLabel() ? this.take({ kind: 'parentKey', ...level }) : undefined;
        this.skip(':');
        if (!this.seesName() || this.seesLabel()) continue;
        this.readSelections(
          below(level, this.readField(owner, { kind: 'field', ...level, alias })),
        );
      } else {
        this.take({ kind: 'none' });
      }
    }
    this.skip('}');
  }

  private seesLabel(): boolean {
    return this.seesName() && this.peek(1)?.text === ':';
  }

  /** An unclosed list of inputs ends at whatever can only come after it. */
  private readInputs(of: Omit<InputSlot, 'kind' | 'given'>, inList: boolean, depth: number): void {
    const given = new Set<string>();
    while (this.goesOn(depth, ')', '}', ']', '{')) {
      const name = this.take(this.seesName() ? { kind: 'input', ...of, given } : { kind: 'none' });
      if (!this.skip(':')) continue;
      given.add(name);
      this.readValue(of.inputs.find((input) => input.name === name)?.type, inList, depth);
    }
  }

  private readValue(type: GraphQLInputType | undefined, inList: boolean, depth: number): void {
    if (this.skip('{')) {
      const named = getNamedType(type);
      const inputs = isInputObjectType(named) ? Object.values(named.getFields()) : [];
      this.readInputs({ inputs, owner: [named?.name ?? ''] }, inList, depth + 1);
      this.skip('}');
    } else if (this.skip('[')) {
      const list = getNullableType(type);
      const itemType = isListType(list) && isInputType(list.ofType) ? list.ofType : undefined;
      while (this.goesOn(depth + 1, ']', ')', '}') && !this.seesLabel()) {
        this.readValue(itemType, true, depth + 1);
      }
      this.skip(']');
    } else if (this.goesOn(depth, ']', ')', '}') && !this.seesLabel()) {
      this.take({ kind: 'value', type, inList });
    }
  }
}

export function below({ path, inList }: Level, field: Field | undefined): Level {
  return {
    path: [...path, getNamedType(field?.type)],
    inList: inList || (field !== undefined && isList(field.type)),
  };
}
