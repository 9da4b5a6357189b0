import ts from 'typescript';
import { isSdlPath } from '../files/paths.js';
import type { TextFile } from '../files/text-file.js';
import { declarationOf, exportsOf } from './bindings.js';
import { withLaterChanges } from './changes.js';
import { injectedInto, memberOf } from './classes.js';
import type { Evaluation } from './evaluation.js';
import { isLibraryExport } from './library.js';
import { ownLocation } from './path-expressions.js';
import { REASONS } from './reasons.js';
import { contentOf } from './strings.js';
import { fileOf, rangeOf, syntaxTreeOf } from './syntax-tree.js';
import { ABSENT, type ModuleValue, type Value, propertyOf, unknown } from './value.js';

/** Follows names to their values: through scopes, destructuring, imports and exports. */
export class Names {
  constructor(private readonly evaluation: Evaluation) {}

  lookUp(name: string, usedAt: ts.Node): Value {
    const declaration = declarationOf(name, usedAt);
    if (declaration) return whereUsed(this.evaluation.evaluate(declaration));
    if (name === '__dirname' || name === '__filename') return ownLocation(name.slice(2), usedAt);
    return name === 'undefined' ? ABSENT : { kind: 'external', path: [name] };
  }

  declaredBy(node: ts.Node): Value {
    if (ts.isVariableDeclaration(node)) {
      if (mayChange(node)) return unknown(REASONS.mutable(node.name.getText()));
      if (node.initializer)
        return withLaterChanges(this.evaluation.evaluate(node.initializer), node);
    }
    if (ts.isParameter(node)) return injectedInto(node, this.evaluation);
    if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
      const key = node.propertyName ?? node.name;
      if (!node.dotDotDotToken && !node.initializer && ts.isIdentifier(key)) {
        return this.member(this.evaluation.evaluate(node.parent.parent), key.text, node);
      }
    }
    if (ts.isExportSpecifier(node) && !node.parent.parent.moduleSpecifier) {
      return this.lookUp((node.propertyName ?? node.name).text, node);
    }
    if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node)) {
      return this.member(this.moduleAround(node), (node.propertyName ?? node.name).text, node);
    }
    if (ts.isImportClause(node)) {
      const imported = this.moduleAround(node);
      // The default import of a CommonJS, JSON or GraphQL file is the whole of it.
      const hasExports = imported.kind === 'module' || imported.kind === 'external';
      return hasExports ? this.member(imported, 'default', node) : imported;
    }
    if (ts.isNamespaceImport(node) || ts.isNamespaceExport(node) || ts.isExportDeclaration(node)) {
      return this.moduleAround(node);
    }
    if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
      return this.module(node.moduleReference.expression);
    }
    return unknown(REASONS.computed);
  }

  member(owner: Value, name: string, usedAt: ts.Node): Value {
    switch (owner.kind) {
      case 'external':
        return { ...owner, path: [...owner.path, name] };
      case 'module':
        return this.imported(owner, name);
      case 'class':
      case 'instance':
        return whereUsed(memberOf(owner, name, this.evaluation));
      case 'text':
        // A URL is held as its text.
        return name === 'pathname' || name === 'href' ? owner : unknown(REASONS.computed);
      case 'object': {
        const { value } = propertyOf({ value: owner, at: rangeOf(usedAt) }, name);
        return value.kind === 'absent' ? unknown(REASONS.noMember(name)) : whereUsed(value);
      }
      default:
        return unknown(owner.kind === 'unknown' ? owner.why : REASONS.computed);
    }
  }

  module(node: ts.Node | undefined): Value {
    if (!node || !ts.isStringLiteralLike(node)) return unknown(REASONS.computed);
    const { read, layout } = this.evaluation.surroundings;
    const specifier = node.text;
    const target = layout.resolveImport(specifier, fileOf(node).path);
    const file = target.kind === 'source' ? read(target.path) : undefined;
    if (!file || file.tooLarge) {
      const missing = REASONS[target.kind === 'installed' ? 'installed' : 'unresolved'](specifier);
      const why = file ? REASONS.tooLarge(file.path) : missing;
      return { kind: 'external', module: specifier, path: [], why };
    }
    if (isSdlPath(file.path)) return contentOf(file);
    const whole = onlyExportOf(file);
    return whole ? this.evaluation.evaluate(whole) : { kind: 'module', file, specifier };
  }

  private moduleAround(node: ts.Node): Value {
    const statement =
      ts.findAncestor(node, ts.isImportDeclaration) ??
      ts.findAncestor(node, ts.isExportDeclaration);
    return this.module(statement?.moduleSpecifier);
  }

  private imported({ file, specifier }: ModuleValue, name: string): Value {
    const value = this.exported(file, name, new Set());
    // The workspace may hold the library's own source, under an alias.
    const isOwnSource = value?.kind === 'class' || value?.kind === 'function';
    if (isOwnSource && !specifier.startsWith('.') && isLibraryExport(name, specifier)) {
      return { kind: 'external', module: specifier, path: [name] };
    }
    return value ?? unknown(REASONS.noExport(name, specifier));
  }

  private exported(file: TextFile, name: string, seen: Set<TextFile>): Value | undefined {
    // A barrel leads to many files, and most need not be parsed.
    const mayExport = file.text.includes(name) || /\*\s*from|module\.exports/.test(file.text);
    if (seen.has(file) || !mayExport) return undefined;
    seen.add(file);
    const { named, wholesale } = exportsOf(syntaxTreeOf(file));
    const declaration = named.get(name);
    if (declaration) return this.evaluation.evaluate(declaration);
    const guesses: Value[] = [];
    for (const node of wholesale) {
      const source = this.evaluation.evaluate(node);
      const value =
        source.kind === 'module'
          ? this.exported(source.file, name, seen)
          : source.kind === 'external'
            ? this.member(source, name, node)
            : source.kind === 'object'
              ? source.properties.get(name)?.read().value
              : undefined;
      // What a package exports is not known, so `export *` of one is taken to have every name.
      if (value?.kind === 'external') guesses.push(value);
      else if (value) return value;
    }
    const isLibrary = (guess: Value): boolean =>
      guess.kind === 'external' && isLibraryExport(guess.path.join('.'), guess.module);
    return guesses.find(isLibrary) ?? guesses[0];
  }
}

/** What cannot be known is reported where it is used. */
function whereUsed(value: Value): Value {
  return value.kind === 'unknown' ? { ...value, at: undefined } : value;
}

/** The value of a JSON file, or of `module.exports`. */
function onlyExportOf(file: TextFile): ts.Node | undefined {
  if (!file.path.endsWith('.json') && !file.text.includes('module.exports')) return undefined;
  const { named, wholesale } = exportsOf(syntaxTreeOf(file));
  const [whole] = wholesale;
  return named.size === 0 && whole && !ts.isExportDeclaration(whole) ? whole : undefined;
}

/** `let` and `var` are taken as constant only for `require`, where they are an old habit. */
function mayChange(declaration: ts.VariableDeclaration): boolean {
  const isConst = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return !isConst && !declaration.initializer?.getText().startsWith('require(');
}
