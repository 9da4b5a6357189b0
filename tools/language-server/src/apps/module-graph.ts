import ts from 'typescript';
import { isTestPath } from '../files/paths.js';
import { memoize } from '../memoize.js';
import { isStatic } from '../source/classes.js';
import { fileOf } from '../source/syntax-tree.js';
import type { Usages } from './usages.js';

/**
 * The least piece of code that can be imported by itself: a top-level declaration or statement, a
 * static method, or a property of a constant.
 */
export type Unit = ts.Node;

/**
 * Which Nest modules a piece of code ends up in. It goes up from the code through the names that
 * refer to it, so a barrel brings only what is taken from it, and few files are parsed.
 */
export class ModuleGraph {
  constructor(private readonly usages: Usages) {}

  /** The unit of a node, and every unit that needs it, however indirectly. */
  unitsAbove(node: ts.Node): ReadonlySet<Unit> {
    const units = new Set([unitOf(node)]);
    for (const unit of units) for (const user of this.usersOf(unit)) units.add(user);
    return units;
  }

  /** The outermost modules that import a call. Outside any module, as in a test, its own unit. */
  appsOf(call: ts.Node): Unit[] {
    const isTest = (node: ts.Node): boolean => isTestPath(fileOf(node).path);
    const modules = [...this.unitsAbove(call)].filter(
      (unit) => isModule(unit) && isTest(unit) === isTest(call),
    );
    // With `forwardRef`, modules may import each other.
    const outermost = modules.filter((inner) => {
      const above = this.unitsAbove(inner);
      return modules.every((outer) => !above.has(outer) || this.unitsAbove(outer).has(inner));
    });
    return outermost.length > 0 ? outermost : [unitOf(call)];
  }

  private readonly usersOf = memoize((unit: Unit): Unit[] => {
    const declaration = declarationAround(unit);
    const file = fileOf(unit);
    if (ts.isExportAssignment(declaration))
      return this.usages.ofExport(file, 'default').map(unitOf);
    const name = nameOf(declaration);
    const uses = name ? this.usages.ofName(file, name) : [];
    // A dynamic module has what its class imports, too.
    const ownMethods = ts.isClassDeclaration(unit) ? unit.members.filter(isStatic) : [];
    const chosen = unit === declaration ? uses : uses.filter((use) => mayChoose(use, unit));
    return [...ownMethods, ...chosen.map(unitOf), ...callersInClass(unit)];
  });
}

function declarationAround(node: ts.Node): ts.Node {
  const isTop = (each: ts.Node): boolean =>
    ts.isSourceFile(each.parent) ||
    (ts.isVariableDeclaration(each) && ts.isSourceFile(each.parent.parent.parent));
  return ts.findAncestor(node, isTop) ?? node;
}

function unitOf(node: ts.Node): Unit {
  const declaration = declarationAround(node);
  const isMember = (each: ts.Node): boolean =>
    (ts.isClassElement(each) && each.parent === declaration && isStatic(each)) ||
    (ts.isPropertyAssignment(each) && each.parent.parent === declaration);
  return ts.findAncestor(node, isMember) ?? declaration;
}

function nameOf(node: ts.Node): string | undefined {
  // The compiler's helper takes any node, and gives nothing for one with no name.
  const name = ts.getNameOfDeclaration(node as ts.Declaration);
  return name && ts.isIdentifier(name) ? name.text : undefined;
}

/** Whether a use of a class or an object may be a use of this member of it. */
function mayChoose({ parent }: ts.Node, member: Unit): boolean {
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text === nameOf(member);
  return !ts.isClassElement(member);
}

function callersInClass(unit: Unit): Unit[] {
  if (!ts.isClassElement(unit) || !ts.isClassLike(unit.parent)) return [];
  const call = `this.${nameOf(unit)}`;
  return unit.parent.members.filter((each) => isStatic(each) && each.getText().includes(call));
}

export function isModule(unit: Unit): boolean {
  const declaration = declarationAround(unit);
  const decorators = ts.isClassDeclaration(declaration) ? ts.getDecorators(declaration) : [];
  return decorators?.some((decorator) => /^@(\w+\.)?Module\(/.test(decorator.getText())) ?? false;
}
