import { Kind, type ASTNode, type GraphQLError } from 'graphql';
import {
  SEVERITIES,
  type Diagnostic,
  type DiagnosticCode,
  type DiagnosticLocation,
  type Fix,
  type Span,
} from './diagnostic.js';
import { didYouMean, nearNames } from './near-names.js';
import { spanOf } from './nodes.js';

const MAX_FIXES = 3;

/** Adds diagnostics about one text to a list. */
export class Reporter {
  constructor(
    private readonly diagnostics: Diagnostic[],
    private readonly text: Pick<DiagnosticLocation, 'in' | 'index'>,
    private readonly join?: string,
  ) {}

  report(code: DiagnosticCode, at: ASTNode | Span, message: string, fixes: Fix[] = []): void {
    const location = { ...this.text, ...spanOf(at) };
    const severity = SEVERITIES[code];
    this.diagnostics.push({ code, severity, message, join: this.join, location, fixes });
  }

  /** Reports a name that is none of `known`, with the near ones as fixes. */
  reportUnknown(code: DiagnosticCode, problem: UnknownName): void {
    const { at, name, known, fallback = [], message, remedy, spell = (near) => near } = problem;
    const near = nearNames(name, known).slice(0, MAX_FIXES);
    const advice = didYouMean(near) || (remedy ? ` ${remedy}` : '');
    const fixes = (near.length ? near : fallback).map((each) => replace(at, spell(each)));
    this.report(code, at, message + advice, [...fixes, ...(problem.otherFixes ?? [])]);
  }

  /** Reports an error of one of GraphQL's own rules, narrowed to the name at fault. */
  reportGraphQLError(
    code: DiagnosticCode,
    { message, nodes }: GraphQLError,
    others: Fix[] = [],
  ): void {
    const node = nodes?.at(-1);
    const at = node ? narrow(node) : { start: 0, end: 0 };
    const near = message.split('Did you mean')[1]?.match(/(?<=")\w+(?=")/g) ?? [];
    const fixes = near.slice(0, MAX_FIXES).map((name) => replace(at, name));
    this.report(code, at, message, [...fixes, ...others]);
  }
}

interface UnknownName {
  readonly at: ASTNode | Span;
  readonly name: string;
  readonly known: Iterable<string>;
  /** The names to offer as fixes when no known name is near. */
  readonly fallback?: readonly string[];
  readonly message: string;
  /** What to say when no known name is near. */
  readonly remedy?: string;
  readonly otherFixes?: readonly Fix[];
  /** The text that replaces `at` for a near name. */
  readonly spell?: (near: string) => string;
}

function narrow(node: ASTNode): ASTNode {
  const isNamed =
    node.kind === Kind.FIELD || node.kind === Kind.ARGUMENT || node.kind === Kind.OBJECT_FIELD;
  return isNamed ? node.name : node;
}

export function replace(at: ASTNode | Span, text: string, title = `Change to "${text}"`): Fix {
  return { title, text, ...spanOf(at) };
}

export function remove(at: ASTNode | Span, title: string): Fix {
  return replace(at, '', title);
}

export function insertAt(offset: number, text: string, title: string): Fix {
  return { title, text, start: offset, end: offset };
}

/** " Did you mean …?" for the known names that are near, or nothing. */
export function suggestName(name: string, known: Iterable<string>): string {
  return didYouMean(nearNames(name, known));
}
