import {
  GraphQLError,
  Kind,
  Lexer,
  Location,
  TokenKind,
  parse,
  visit,
  type ASTNode,
  type SelectionNode,
  type Source,
  type Token,
} from 'graphql';

/**
 * Parses selections that have no braces around them. graphql-js exports a parser only for whole
 * documents, so this adds the braces, and then takes them out of each place and each error.
 */
export function parseSelections(source: Source): readonly SelectionNode[] {
  const { tokens, last } = readTokens(source);
  const found = last.kind === TokenKind.EOF ? '<EOF>' : '"}"';
  const errorAt = (position: number, message: string): GraphQLError =>
    new GraphQLError(message, { source, positions: [position] });

  let operation;
  try {
    [operation] = parse(`{${source.body.slice(0, last.start)}\n}`).definitions;
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    const position = (error.positions?.[0] ?? 1) - 1;
    if (position < last.start) throw errorAt(position, error.message);
    throw errorAt(last.start, error.message.replace(/("\}"|<EOF>)\.$/, `${found}.`));
  }
  if (last.kind !== TokenKind.EOF || operation?.kind !== Kind.OPERATION_DEFINITION) {
    throw errorAt(last.start, `Syntax Error: Expected Name, found ${found}.`);
  }

  const relocate = (node: ASTNode): ASTNode => {
    const [first, final] = [node.loc?.startToken, node.loc?.endToken].map(
      (token) => token && tokens.get(token.start - 1),
    );
    return { ...node, loc: first && final && new Location(first, final, source) };
  };
  return visit(operation.selectionSet, { leave: relocate }).selections;
}

/** The tokens by offset, up to the end or to a `}` that would close the added brace. */
function readTokens(source: Source): { tokens: Map<number, Token>; last: Token } {
  const lexer = new Lexer(source);
  const tokens = new Map<number, Token>();
  let depth = 0;
  for (;;) {
    const token = lexer.advance();
    if (token.kind === TokenKind.BRACE_L) depth++;
    if (token.kind === TokenKind.BRACE_R) depth--;
    if (token.kind === TokenKind.EOF || depth < 0) return { tokens, last: token };
    tokens.set(token.start, token);
  }
}
