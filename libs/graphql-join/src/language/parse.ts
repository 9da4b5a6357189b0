import {
  GraphQLError,
  Kind,
  Lexer,
  Source,
  TokenKind,
  parse,
  type DocumentNode,
  type FieldNode,
} from 'graphql';
import { spanOf } from './nodes.js';
import { parseSelections } from './parse-selections.js';
import { replace, type Reporter } from './reporter.js';

/** The parser recurses, so deeper text could overflow the stack. */
export const MAX_NESTING = 64;

const OPENERS = new Set([TokenKind.BRACE_L, TokenKind.BRACKET_L, TokenKind.PAREN_L]);
const CLOSERS = new Set([TokenKind.BRACE_R, TokenKind.BRACKET_R, TokenKind.PAREN_R]);
const ONE_FIELD = 'A join is one field of Query, with no operation around it and no fragments.';
const OPERATION = /^(\s*(?:query\b[^{]*)?\{\s*)([^]*?)\s*\}\s*$/;

export function parseJoin(text: string, reporter: Reporter): FieldNode | undefined {
  const whole = { start: 0, end: text.length };
  const selections = parseSafely(text, reporter, (source) => {
    const first = new Lexer(source).advance();
    if (first.kind === TokenKind.EOF) {
      const example = 'getAuthors(ids: $authorId) { authorId: id }';
      reporter.report('not-one-field', whole, `The join is empty. Write one like "${example}".`);
    } else if (isOperation(source)) {
      const inner = OPERATION.exec(text)?.[2];
      const fixes = inner ? [replace(whole, inner, 'Remove the operation around the field')] : [];
      reporter.report('not-one-field', first, ONE_FIELD, fixes);
    } else {
      return parseSelections(source);
    }
    return undefined;
  });
  const [first, second] = selections ?? [];
  if (!first) return undefined;
  if (first.kind === Kind.FIELD && !second) return first;
  const extra = first.kind === Kind.FIELD && second ? second : first;
  reporter.report('not-one-field', spanOf(extra), ONE_FIELD);
  return undefined;
}

// A root field may be called `query` or `subscription`, so the keyword alone decides nothing.
function isOperation(source: Source): boolean {
  const lexer = new Lexer(source);
  const first = lexer.advance();
  if (first.kind === TokenKind.BRACE_L) return true;
  if (!['query', 'mutation', 'subscription', 'fragment'].includes(first.value)) return false;
  const next = lexer.advance();
  if (next.kind === TokenKind.PAREN_L) return lexer.advance().kind === TokenKind.DOLLAR;
  return (
    next.kind === TokenKind.NAME || (next.kind === TokenKind.BRACE_L && first.value === 'query')
  );
}

export function parseTypeDefs(text: string, reporter: Reporter): DocumentNode | undefined {
  return parseSafely(text, reporter, (source) =>
    new Lexer(source).advance().kind === TokenKind.EOF
      ? { kind: Kind.DOCUMENT, definitions: [] }
      : parse(source),
  );
}

function parseSafely<Result>(
  text: string,
  reporter: Reporter,
  read: (source: Source) => Result | undefined,
): Result | undefined {
  const source = new Source(text);
  try {
    return isShallow(source, reporter) ? read(source) : undefined;
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    // At the end of the text, point at the last character so that there is something to underline.
    const trimmed = text.trimEnd();
    const last = trimmed.length - ([...trimmed.slice(-2)].at(-1)?.length ?? 0);
    const start = Math.min(error.positions?.[0] ?? 0, last);
    const length = /^(?:\w+|[^])/u.exec(text.slice(start))?.[0].length ?? 0;
    const message = error.message.replace('<EOF>', 'the end of the text');
    reporter.report('syntax-error', { start, end: start + length }, message);
    return undefined;
  }
}

function isShallow(source: Source, reporter: Reporter): boolean {
  const lexer = new Lexer(source);
  let depth = 0;
  for (let token = lexer.advance(); token.kind !== TokenKind.EOF; token = lexer.advance()) {
    if (CLOSERS.has(token.kind)) depth--;
    if (OPENERS.has(token.kind) && ++depth > MAX_NESTING) {
      const message = `The text is nested more than ${MAX_NESTING} levels deep. Flatten it.`;
      reporter.report('too-deep', { start: token.start, end: token.end }, message);
      return false;
    }
  }
  return true;
}
