import type { Span } from '@graphql-join/language';

const KINDS = ['comment', 'string', 'variable', 'directive', 'number', 'name', 'mark'] as const;

export interface Token extends Span {
  readonly kind: (typeof KINDS)[number];
  readonly text: string;
}

// One group for each kind. GraphQL's own lexer stops at the first mistake, and text that is being
// typed is full of them.
const TOKEN =
  /(#.*)|("""[^]*?(?:(?<!\\)"""|$)|"(?:\\.|[^"\\\r\n])*"?)|(\$\w*)|(@\w*)|(-?\d[\w.+-]*)|(\w+)|(\.+|[^\s,])/g;

/** Splits any text into tokens. Where a cursor touches no word, an empty name stands for it. */
export function tokenize(text: string, cursor?: number): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map((match): Token => {
    const kind = KINDS.find((_, group) => match[group + 1] !== undefined) ?? 'mark';
    return { kind, text: match[0], start: match.index, end: match.index + match[0].length };
  });
  if (
    cursor === undefined ||
    tokens.some((each) => each.kind !== 'mark' && touches(each, cursor))
  ) {
    return tokens;
  }
  const empty: Token = { kind: 'name', text: '', start: cursor, end: cursor };
  return tokens.toSpliced(tokens.findLastIndex(({ end }) => end <= cursor) + 1, 0, empty);
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** The text with the string and the brackets closed that it leaves open. */
export function closed(text: string): string {
  const tokens = tokenize(text);
  const closers: string[] = [];
  for (const token of tokens) {
    if (token.text === closers.at(-1)) closers.pop();
    else if (token.kind === 'mark') closers.push(...(CLOSERS[token.text] ?? ''));
  }
  const last = tokens.at(-1);
  const quote = last?.kind === 'string' && !/."$/s.test(last.text) ? '"' : '';
  return `${text}${quote}\n${closers.reverse().join('')}`;
}

export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}
