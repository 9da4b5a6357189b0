import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import type { ReadFile } from '../files/files.js';
import type { TextFile } from '../files/text-file.js';
import { memoize } from '../memoize.js';

type Declarations = Map<string, ts.Node>;

/** The declaration that a name refers to, by the rules of lexical scope. */
export function declarationOf(name: string, usedAt: ts.Node): ts.Node | undefined {
  for (let scope: ts.Node | undefined = usedAt; scope; scope = scope.parent) {
    const declaration = isScope(scope) ? declarationsIn(scope).get(name) : undefined;
    if (declaration) return declaration;
  }
  return undefined;
}

function isScope(node: ts.Node): boolean {
  return (
    ts.isSourceFile(node) ||
    ts.isBlock(node) ||
    ts.isModuleBlock(node) ||
    ts.isCaseBlock(node) ||
    ts.isCatchClause(node) ||
    ts.isFunctionLike(node) ||
    ts.isIterationStatement(node, false)
  );
}

const declarationsIn = memoize((scope: ts.Node): Declarations => {
  const declarations: Declarations = new Map();
  const visit = (node: ts.Node): void => {
    if (isDeclaration(node) && node.name && ts.isIdentifier(node.name)) {
      declarations.set(node.name.text, node);
    }
    if (!isScope(node) && !ts.isExpression(node) && !ts.isTypeNode(node)) node.forEachChild(visit);
  };
  scope.forEachChild(visit);
  return declarations;
});

function isDeclaration(node: ts.Node): node is ts.NamedDeclaration {
  return [
    ts.isVariableDeclaration,
    ts.isBindingElement,
    ts.isParameter,
    ts.isFunctionDeclaration,
    ts.isClassDeclaration,
    ts.isEnumDeclaration,
    ts.isImportClause,
    ts.isImportSpecifier,
    ts.isNamespaceImport,
    ts.isImportEqualsDeclaration,
  ].some((is) => is(node));
}

interface ModuleExports {
  /** Name → the declaration, expression or specifier that is exported. */
  readonly named: Declarations;
  /** The specifiers of `export * from`, and what is assigned to `module.exports`. */
  readonly wholesale: (ts.ExportDeclaration | ts.Expression)[];
}

export const exportsOf = memoize((tree: ts.SourceFile): ModuleExports => {
  const exports: ModuleExports = { named: new Map(), wholesale: [] };
  for (const statement of tree.statements) {
    if (ts.isExportAssignment(statement)) exports.named.set('default', statement.expression);
    if (ts.isExportDeclaration(statement)) addExportList(statement, exports);
    if (ts.isExpressionStatement(statement)) addCommonJsExport(statement.expression, exports);
  }
  for (const [name, declaration] of declarationsIn(tree)) {
    // The compiler's helper looks through variable lists and binding patterns for the keyword.
    const flags = isDeclaration(declaration) ? ts.getCombinedModifierFlags(declaration) : 0;
    if (flags & ts.ModifierFlags.Export) {
      exports.named.set(flags & ts.ModifierFlags.Default ? 'default' : name, declaration);
    }
  }
  return exports;
});

function addExportList(statement: ts.ExportDeclaration, exports: ModuleExports): void {
  const clause = statement.exportClause;
  if (!clause) exports.wholesale.push(statement);
  else if (ts.isNamespaceExport(clause)) exports.named.set(clause.name.text, clause);
  else for (const element of clause.elements) exports.named.set(element.name.text, element);
}

function addCommonJsExport(expression: ts.Expression, exports: ModuleExports): void {
  if (ts.isObjectLiteralExpression(expression)) exports.wholesale.push(expression); // A JSON file.
  if (!ts.isBinaryExpression(expression)) return;
  const target = expression.left.getText();
  const name = /^(?:module\.)?exports\.(\w+)$/.exec(target)?.[1];
  if (name) exports.named.set(name, expression.right);
  if (target === 'module.exports') exports.wholesale.push(expression.right);
}

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx'];

/** Follows a relative import as TypeScript does, where `./a.js` may stand for `./a.ts`. */
export function importedFile(
  specifier: string,
  importer: TextFile,
  read: ReadFile,
): TextFile | undefined {
  if (!/^\.\.?(\/|$)/.test(specifier)) return undefined;
  const path = resolve(dirname(importer.path), specifier);
  const candidates = [
    ...(/\.([cm]?[jt]sx?|json)$/.test(path) ? [path.replace(/js(x?)$/, 'ts$1'), path] : []),
    ...EXTENSIONS.map((extension) => path + extension),
    ...EXTENSIONS.map((extension) => join(path, `index${extension}`)),
  ];
  for (const candidate of candidates) {
    const file = read(candidate);
    if (file) return file.tooLarge ? undefined : file;
  }
  return undefined;
}
