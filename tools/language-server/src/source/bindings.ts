import ts from 'typescript';
import { memoize } from '../memoize.js';

type Declarations = Map<string, ts.Node>;

/** The declaration that a name refers to, by the rules of lexical scope. */
export function declarationOf(name: string, usedAt: ts.Node): ts.Node | undefined {
  for (let scope: ts.Node | undefined = usedAt; scope; scope = scope.parent) {
    // A decorator runs outside the method or constructor that it is written on.
    if (ts.isDecorator(scope)) scope = ts.findAncestor(scope, ts.isClassLike) ?? scope;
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
