import type { Token } from './tokens.js';
import type { Slot, Word } from './word.js';

const KEYWORD = /^(extend|type|interface|input|enum|scalar|union|directive|implements|on)$/;

/** Tells the words of SDL apart by their neighbours, which works on unfinished text too. */
export function readTypeDefs(tokens: readonly Token[]): Word[] {
  const words: Word[] = [];
  const code = tokens.filter(({ kind }) => kind !== 'comment');
  let depth = 0;
  let lead = '';
  for (const [index, token] of code.entries()) {
    if (token.kind !== 'mark') {
      words.push({ ...token, slot: { kind: kindOf(token, lead, code[index + 1]?.text, depth) } });
    }
    if (token.text === '{' || token.text === '}') depth += token.text === '{' ? 1 : -1;
    if (token.text !== '[') lead = token.text;
  }
  const comments = tokens.filter(({ kind }) => kind === 'comment');
  return [...words, ...comments.map((token): Word => ({ ...token, slot: { kind: 'none' } }))];
}

function kindOf(
  { kind, text }: Token,
  lead: string,
  next: string | undefined,
  depth: number,
): Extract<Slot['kind'], 'none' | 'keyword' | 'typeName' | 'declaration'> {
  if (kind !== 'name') return 'none';
  if (depth <= 0 && KEYWORD.test(text)) return 'keyword';
  if (depth <= 0 && lead !== 'extend' && KEYWORD.test(lead)) return 'typeName';
  if (next === ':' || next === '(') return 'declaration';
  return lead === ':' ? 'typeName' : 'none';
}
