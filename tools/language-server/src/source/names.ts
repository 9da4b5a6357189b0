import ts from 'typescript';
import type { ReadFile } from '../files/files.js';
import { declarationOf, exportsOf, importedFile } from './bindings.js';
import { fileOf, rangeOf, syntaxTreeOf } from './syntax-tree.js';
import { ABSENT, UNKNOWN, type Value, propertyOf } from './value.js';

/** Follows names to their values: through scopes, destructuring, imports and exports. */
export class Names {
  constructor(
    private readonly read: ReadFile,
    private readonly evaluate: (node: ts.Node) => Value,
  ) {}

  lookUp(name: string, usedAt: ts.Node): Value {
    const declaration = declarationOf(name, usedAt);
    if (!declaration) return name === 'undefined' ? ABSENT : { kind: 'external', path: [name] };
    const value = this.evaluate(declaration);
    // What cannot be known is reported where it is used.
    return value.kind === 'unknown' ? UNKNOWN : value;
  }

  declaredBy(node: ts.Node): Value {
    if (ts.isVariableDeclaration(node)) {
      return node.initializer && !mayChange(node) ? this.evaluate(node.initializer) : UNKNOWN;
    }
    if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
      const key = node.propertyName ?? node.name;
      if (node.dotDotDotToken || node.initializer || !ts.isIdentifier(key)) return UNKNOWN;
      return this.member(this.evaluate(node.parent.parent), key.text, node);
    }
    if (ts.isExportSpecifier(node) && !node.parent.parent.moduleSpecifier) {
      return this.lookUp((node.propertyName ?? node.name).text, node);
    }
    if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node)) {
      return this.member(this.moduleAround(node), (node.propertyName ?? node.name).text, node);
    }
    if (ts.isImportClause(node)) {
      const imported = this.moduleAround(node);
      // The default import of a CommonJS or JSON file is the whole of it.
      const hasExports = imported.kind === 'module' || imported.kind === 'external';
      return hasExports ? this.member(imported, 'default', node) : imported;
    }
    if (ts.isNamespaceImport(node) || ts.isNamespaceExport(node) || ts.isExportDeclaration(node)) {
      return this.moduleAround(node);
    }
    if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
      return this.module(node.moduleReference.expression);
    }
    return UNKNOWN;
  }

  member(owner: Value, name: string, usedAt: ts.Node): Value {
    if (owner.kind === 'external') return { ...owner, path: [...owner.path, name] };
    if (owner.kind === 'module') return this.exported(owner.tree, name, new Set()) ?? UNKNOWN;
    const { value } = propertyOf({ value: owner, at: rangeOf(usedAt) }, name);
    return value.kind === 'unknown' || value.kind === 'absent' ? UNKNOWN : value;
  }

  module(specifier: ts.Node | undefined): Value {
    if (!specifier || !ts.isStringLiteralLike(specifier)) return UNKNOWN;
    const file = importedFile(specifier.text, fileOf(specifier), this.read);
    if (!file) return { kind: 'external', module: specifier.text, path: [] };
    const tree = syntaxTreeOf(file);
    const { named, wholesale } = exportsOf(tree);
    const [whole] = wholesale;
    const isOneValue = named.size === 0 && whole && !ts.isExportDeclaration(whole);
    return isOneValue ? this.evaluate(whole) : { kind: 'module', tree };
  }

  private moduleAround(node: ts.Node): Value {
    const statement =
      ts.findAncestor(node, ts.isImportDeclaration) ??
      ts.findAncestor(node, ts.isExportDeclaration);
    return this.module(statement?.moduleSpecifier);
  }

  private exported(tree: ts.SourceFile, name: string, seen: Set<ts.Node>): Value | undefined {
    if (seen.has(tree)) return undefined;
    seen.add(tree);
    const { named, wholesale } = exportsOf(tree);
    const declaration = named.get(name);
    if (declaration) return this.evaluate(declaration);
    let fromPackage: Value | undefined;
    for (const node of wholesale) {
      const source = this.evaluate(node);
      if (source.kind === 'external') fromPackage ??= this.member(source, name, node);
      const value =
        source.kind === 'module'
          ? this.exported(source.tree, name, seen)
          : source.kind === 'object'
            ? source.properties.get(name)?.read().value
            : undefined;
      if (value) return value;
    }
    return fromPackage;
  }
}

/** `let` and `var` are taken as constant only for `require`, where they are an old habit. */
function mayChange(declaration: ts.VariableDeclaration): boolean {
  const isConst = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return !isConst && !declaration.initializer?.getText().startsWith('require(');
}
