import ts from 'typescript';
import type { ReadFile } from '../files/files.js';
import type { TextFile } from '../files/text-file.js';
import { memoize } from '../memoize.js';
import { exportsOf } from '../source/bindings.js';
import { findNodes, syntaxTreeOf } from '../source/syntax-tree.js';
import type { Barrels } from './barrels.js';
import { EVERY_NAME, type ImportIndex, namespacesPassedOn } from './import-index.js';

/** Finds where a top-level name is used, in its own file and in those that import it. */
export class Usages {
  constructor(
    private readonly index: ImportIndex,
    private readonly barrels: Barrels,
    private readonly read: ReadFile,
  ) {}

  ofName(file: TextFile, name: string, seen = new Set<string>()): ts.Node[] {
    const occurrences = identifiersIn(file).get(name) ?? [];
    const isExported = exportsOf(syntaxTreeOf(file)).named;
    return occurrences.flatMap((identifier) => {
      const { parent } = identifier;
      if (ts.isExportSpecifier(parent)) {
        const isOwn = !parent.parent.parent.moduleSpecifier && isSource(identifier, parent);
        return isOwn ? this.ofExport(file, parent.name.text, seen) : [];
      }
      if (isInCommonJsExport(identifier)) return this.ofExport(file, name, seen);
      if (!isLabel(identifier)) return [identifier];
      const exported = [name, 'default'].find((each) => isExported.get(each) === parent);
      return exported ? this.ofExport(file, exported, seen) : [];
    });
  }

  ofExport(origin: TextFile, name: string, seen = new Set<string>()): ts.Node[] {
    const key = `${origin.path}\0${name}`;
    if (seen.has(key)) return [];
    seen.add(key);
    const importersOf = (wanted: string): TextFile[] =>
      [...this.index.importersOf(wanted)].flatMap((path) => {
        const file = this.read(path);
        return file && file !== origin ? file : [];
      });
    return [
      ...importersOf(name).flatMap((file) => this.inImporter(file, origin, name, seen)),
      ...importersOf(EVERY_NAME).flatMap((file) =>
        namespacesIn(file)
          .filter(({ specifier }) => this.barrels.leadsTo(specifier, file.path, origin.path))
          .flatMap((namespace) => this.ofName(file, namespace.name, seen)),
      ),
    ];
  }

  private inImporter(file: TextFile, origin: TextFile, name: string, seen: Set<string>): ts.Node[] {
    const leadsThere = (specifier: string): boolean =>
      this.barrels.leadsTo(specifier, file.path, origin.path);
    // Many files import a `Book` or a default, and most of them another one.
    if (!specifiersIn(file).some((each) => each.mayBring(name) && leadsThere(each.text))) return [];

    const isFromThere = (node: ts.Node): boolean => {
      const specifier = ts.findAncestor(node, isImportOrExport)?.moduleSpecifier;
      return specifier !== undefined && ts.isStringLiteral(specifier) && leadsThere(specifier.text);
    };
    const defaults = (name === 'default' ? [...syntaxTreeOf(file).statements] : [])
      .filter(ts.isImportDeclaration)
      .flatMap(({ importClause }) => importClause?.name ?? []);
    return [...defaults, ...(identifiersIn(file).get(name) ?? [])].flatMap((identifier) => {
      const { parent } = identifier;
      if (ts.isPropertyAccessExpression(parent)) return parent.name === identifier ? [parent] : [];
      if (ts.isBindingElement(parent)) return this.ofName(file, parent.name.getText(), seen);
      if (!isFromThere(identifier)) return [];
      if (ts.isImportClause(parent)) return this.ofName(file, identifier.text, seen);
      if (ts.isImportSpecifier(parent) && isSource(identifier, parent)) {
        return this.ofName(file, parent.name.text, seen);
      }
      const isPassedOn = ts.isExportSpecifier(parent) && isSource(identifier, parent);
      return isPassedOn ? this.ofExport(file, parent.name.text, seen) : [];
    });
  }
}

const identifiersIn = memoize((file: TextFile): ReadonlyMap<string, ts.Identifier[]> => {
  const byName = new Map<string, ts.Identifier[]>();
  for (const identifier of findNodes(syntaxTreeOf(file), ts.isIdentifier)) {
    const others = byName.get(identifier.text);
    if (others) others.push(identifier);
    else byName.set(identifier.text, [identifier]);
  }
  return byName;
});

const namespacesIn = memoize(({ text }: TextFile) => namespacesPassedOn(text));

const SPECIFIER = /(?:(\{[^{}]*\})\s*)?\b(?:from|require\(|import\()\s*['"]([^'"\n]+)/g;

const specifiersIn = memoize(({ text }: TextFile) =>
  [...text.matchAll(SPECIFIER)].map(([, names, specifier = '']) => ({
    text: specifier,
    mayBring: (name: string) => name === 'default' || !names || names.includes(name),
  })),
);

function isImportOrExport(node: ts.Node): node is ts.ImportDeclaration | ts.ExportDeclaration {
  return ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
}

/** The `a` of `a as b`. */
function isSource(node: ts.Node, specifier: ts.ImportSpecifier | ts.ExportSpecifier): boolean {
  return node === (specifier.propertyName ?? specifier.name);
}

/** It declares a name or selects a property, and so refers to nothing. */
function isLabel(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent)) return false;
  return ts.isImportSpecifier(parent) || ('name' in parent && parent.name === identifier);
}

function isInCommonJsExport(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  const assignment = ts.isShorthandPropertyAssignment(parent) ? parent.parent.parent : parent;
  return (
    ts.isBinaryExpression(assignment) && /^(module\.)?exports\b/.test(assignment.left.getText())
  );
}
