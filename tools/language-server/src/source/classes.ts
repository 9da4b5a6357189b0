import ts from 'typescript';
import { type Evaluation, resultOfFunction } from './evaluation.js';
import { REASONS } from './reasons.js';
import { type ClassValue, type Value, unknown } from './value.js';

export function thisAt(node: ts.Node): Value {
  const member = ts.findAncestor(
    node,
    (each) => ts.isClassElement(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each)),
  );
  if (!member || !ts.isClassElement(member) || !ts.isClassLike(member.parent)) {
    return unknown(REASONS.computed);
  }
  return { kind: isStatic(member) ? 'class' : 'instance', node: member.parent };
}

/** A method, a readonly property or an injected value, of the class or of one that it extends. */
export function memberOf(owner: ClassValue, name: string, evaluation: Evaluation): Value {
  const lineage = [...lineageOf(owner.node, evaluation)];
  for (const { members } of lineage) {
    const declarations = members.flatMap<ts.ClassElement | ts.ParameterDeclaration>((member) =>
      ts.isConstructorDeclaration(member) ? member.parameters : member,
    );
    const found = declarations.findLast(
      (each) => each.name?.getText() === name && isStatic(each) === (owner.kind === 'class'),
    );
    if (!found) continue;
    if (ts.isGetAccessor(found)) return resultOfFunction(found, evaluation);
    if (!ts.isPropertyDeclaration(found)) return evaluation.evaluate(found);
    const isReadonly = ts.getCombinedModifierFlags(found) & ts.ModifierFlags.Readonly;
    const { initializer } = found;
    if (initializer && (isReadonly || ts.isFunctionLike(initializer))) {
      return evaluation.evaluate(initializer);
    }
    return unknown(REASONS.mutableProperty(name));
  }
  const base = baseOf(lineage.at(-1) ?? owner.node, evaluation);
  if (base?.kind === 'external') return { ...base, path: [...base.path, name] };
  return unknown(REASONS.noMember(name));
}

function lineageOf(node: ts.ClassLikeDeclaration, evaluation: Evaluation): Set<typeof node> {
  const lineage = new Set([node]);
  for (const each of lineage) {
    const base = baseOf(each, evaluation);
    if (base?.kind === 'class') lineage.add(base.node);
  }
  return lineage;
}

function baseOf(
  { heritageClauses }: ts.ClassLikeDeclaration,
  evaluation: Evaluation,
): Value | undefined {
  const clause = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return clause?.types[0] && evaluation.evaluate(clause.types[0].expression);
}

/** What Nest passes for a parameter, where the token is a class or the `KEY` of a `registerAs`. */
export function injectedInto(parameter: ts.ParameterDeclaration, evaluation: Evaluation): Value {
  const token = tokenOf(parameter);
  const isKey = token && ts.isPropertyAccessExpression(token) && token.name.text === 'KEY';
  const provider = token && evaluation.evaluate(isKey ? token.expression : token);
  if (isKey && provider?.kind === 'function') return resultOfFunction(provider.node, evaluation);
  if (!isKey && provider?.kind === 'class') return { ...provider, kind: 'instance' };
  return unknown(REASONS.parameter(parameter.name.getText()));
}

function tokenOf(parameter: ts.ParameterDeclaration): ts.Node | undefined {
  const { parent: owner, type } = parameter;
  if (ts.isConstructorDeclaration(owner)) {
    const inject = ts
      .getDecorators(parameter)
      ?.map(({ expression }) => expression)
      .filter(ts.isCallExpression)
      .find(({ expression }) => expression.getText() === 'Inject');
    return (
      inject?.arguments[0] ?? (type && ts.isTypeReferenceNode(type) ? type.typeName : undefined)
    );
  }
  const property = ts.isMethodDeclaration(owner) ? owner : owner.parent;
  if (!ts.isObjectLiteralElement(property) || property.name?.getText() !== 'useFactory') return;
  const provider = property.parent;
  const tokens = (ts.isObjectLiteralExpression(provider) ? [...provider.properties] : [])
    .filter(ts.isPropertyAssignment)
    .find(({ name }) => name.getText() === 'inject')?.initializer;
  if (!tokens || !ts.isArrayLiteralExpression(tokens)) return undefined;
  return tokens.elements[owner.parameters.indexOf(parameter)];
}

export function isStatic(member: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
}
