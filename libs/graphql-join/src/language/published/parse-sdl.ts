import { GraphQLError, Lexer, Source, TokenKind, parse, type DocumentNode } from 'graphql';

/** Parses SDL, with two forms that graphql-java takes: `type A {}` and `implements B, C`. */
export function parseSdl(source: Source, noLocation: boolean): DocumentNode {
  try {
    return parse(source, { noLocation });
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    return parse(new Source(inTodaysSyntax(source), source.name), { noLocation });
  }
}

/** Each character keeps its offset, so that errors point into the user's text. */
function inTodaysSyntax(source: Source): string {
  const characters = source.body.split('');
  const lexer = new Lexer(source);
  let depth = 0;
  let listsInterfaces = false;
  for (let token = lexer.advance(); token.kind !== TokenKind.EOF; token = lexer.advance()) {
    const next = lexer.lookahead();
    if (token.kind === TokenKind.BRACE_L || token.kind === TokenKind.PAREN_L) depth++;
    if (token.kind === TokenKind.BRACE_R || token.kind === TokenKind.PAREN_R) depth--;
    if (depth === 1 && token.kind === TokenKind.BRACE_L && next.kind === TokenKind.BRACE_R) {
      characters[token.start] = characters[next.start] = ' ';
    }

    if (token.kind !== TokenKind.NAME) listsInterfaces &&= token.kind === TokenKind.AMP;
    else if (depth === 0 && token.value === 'implements') listsInterfaces = true;
    else if (listsInterfaces && next.kind === TokenKind.NAME && characters[token.end] === ',') {
      characters[token.end] = '&';
    }
  }
  return characters.join('');
}
