import ts from 'typescript';
import type { SourceRange, TextFile } from '../files/text-file.js';
import { memoize } from '../memoize.js';

export type Call = ts.CallExpression | ts.NewExpression;

const filesByTree = new WeakMap<ts.SourceFile, TextFile>();

/** Parses with the bundled TypeScript, which carries on past mistakes. */
export const syntaxTreeOf = memoize((file: TextFile): ts.SourceFile => {
  const parse = (text: string): ts.SourceFile =>
    ts.createSourceFile(
      file.path,
      text,
      {
        languageVersion: ts.ScriptTarget.Latest,
        jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
      },
      true,
    );
  // At a byte that did not decode, TypeScript takes the file for binary and skips the rest.
  const asWritten = parse(file.text.replaceAll('\ufffd', '_'));
  const mended = withOpenStringClosed(asWritten);
  const tree = mended === undefined ? asWritten : parse(mended);
  filesByTree.set(tree, file);
  return tree;
});

export function fileOf(node: ts.Node): TextFile {
  const file = filesByTree.get(node.getSourceFile());
  if (!file) throw new Error('The node did not come from syntaxTreeOf.');
  return file;
}

export function rangeOf(node: ts.Node): SourceRange {
  return { file: fileOf(node), start: node.getStart(), end: node.end };
}

/** In source order. It keeps its own stack, since a long `a + b + …` is a very deep tree. */
export function findNodes<Found extends ts.Node>(
  root: ts.Node,
  isWanted: (node: ts.Node) => node is Found,
  enters: (node: ts.Node) => boolean = () => true,
): Found[] {
  const found: Found[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isWanted(node)) found.push(node);
    if (node === root || enters(node)) node.forEachChild((child) => void pending.push(child));
  }
  return found.sort((a, b) => a.pos - b.pos);
}

/**
 * A template that is still being typed turns the rest of the file inside out, and an open string in
 * a decorator swallows the property below it. This closes the string where its indentation ends,
 * by writing over white space so that every offset stays as it is.
 */
function withOpenStringClosed(tree: ts.SourceFile): string | undefined {
  const { text } = tree;
  const strings = findNodes(tree, ts.isStringLiteralLike);
  if (!strings.some(({ isUnterminated }) => isUnterminated)) return undefined;
  // The backtick that seems to close an open template is the one that opens the next.
  const open = strings.find((node) => node.isUnterminated || /\n.*[:=(,]\s*\w*$/.test(node.text));
  if (!open) return undefined;

  const start = open.getStart();
  const lead = text.slice(text.lastIndexOf('\n', start) + 1, start);
  const indent = ts.isStringLiteral(open) ? '' : lead.search(/\S|$/);
  const stringEnd = new RegExp(`\\r?\\n(?=[ \\t]{0,${indent}}\\S)`, 'g');
  stringEnd.lastIndex = start;
  const end = stringEnd.exec(text)?.index;
  if (end === undefined) return undefined;
  const closer = text.charAt(start) + (/@[\w.]+\(/.test(lead) ? ')' : ',');
  const room = text.slice(end, end + closer.length).trimEnd() === '' ? closer.length : 1;
  return text.slice(0, end) + closer.slice(0, room) + text.slice(end + room);
}
