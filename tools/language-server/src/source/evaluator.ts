import ts from 'typescript';
import { MAX_CALLS, MAX_TEXT_LENGTH } from '../limits.js';
import { isTransparent, resultOfCall } from './calls.js';
import { thisAt } from './classes.js';
import type { Evaluation, Surroundings } from './evaluation.js';
import { literal } from './mapped-text.js';
import { Names } from './names.js';
import { ownLocation } from './path-expressions.js';
import { REASONS } from './reasons.js';
import { concatenation, quoted } from './strings.js';
import { findNodes, rangeOf } from './syntax-tree.js';
import {
  ABSENT,
  type Item,
  type Obstacle,
  type Property,
  type Value,
  blockedBy,
  choicesOf,
  obstacleIn,
  textOf,
  unknown,
} from './value.js';

const { SyntaxKind } = ts;

/** Works out what expressions hold from their syntax alone. It never runs code. */
export class Evaluator implements Evaluation {
  private readonly values: Map<ts.Node, Value>;
  private readonly names = new Names(this);

  constructor(
    readonly surroundings: Surroundings,
    private readonly parameters: ReadonlyMap<ts.Node, Value> = new Map(),
    private readonly calls = { left: MAX_CALLS },
  ) {
    this.values = new Map(parameters);
  }

  evaluate(node: ts.Node): Value {
    let value = this.values.get(node);
    if (!value) {
      this.values.set(node, unknown(REASONS.circular));
      value = this.compute(node);
      this.values.set(node, value);
    }
    return value;
  }

  item(node: ts.Node): Item {
    return { value: this.evaluate(node), at: rangeOf(node) };
  }

  results({ body }: ts.FunctionLikeDeclaration): Item[] {
    if (!body) return [];
    if (!ts.isBlock(body)) return [this.item(body)];
    return findNodes(body, ts.isReturnStatement, (node) => !ts.isFunctionLike(node)).flatMap(
      ({ expression }) => (expression ? [this.item(expression)] : []),
    );
  }

  calling(
    node: ts.FunctionLikeDeclaration,
    args: readonly ts.Expression[],
  ): Evaluation | undefined {
    const given = node.parameters.flatMap((parameter, index) => {
      const argument = args[index] ?? parameter.initializer;
      const isPlain = !parameter.dotDotDotToken && !args.some(ts.isSpreadElement);
      return argument && isPlain ? [[parameter, this.evaluate(argument)] as const] : [];
    });
    if (given.length === 0) return this;
    if (this.calls.left-- <= 0) return undefined;
    return new Evaluator(this.surroundings, new Map([...this.parameters, ...given]), this.calls);
  }

  private compute(node: ts.Node): Value {
    if (ts.isStringLiteralLike(node)) return quoted(node);
    if (ts.isTemplateExpression(node)) return this.template(node);
    if (ts.isNumericLiteral(node)) return { kind: 'number', text: node.text };
    if (node.kind === SyntaxKind.TrueKeyword) return { kind: 'boolean', isTrue: true };
    if (node.kind === SyntaxKind.FalseKeyword) return { kind: 'boolean', isTrue: false };
    if (node.kind === SyntaxKind.ThisKeyword) return thisAt(node);
    if (ts.isIdentifier(node)) return this.names.lookUp(node.text, node);
    if (ts.isObjectLiteralExpression(node)) return this.object(node, node.properties);
    if (ts.isEnumDeclaration(node)) return this.object(node, node.members);
    if (ts.isArrayLiteralExpression(node)) return this.array(node);
    if (isWrapper(node)) return this.evaluate(node.expression);
    if (isFunction(node)) return { kind: 'function', node };
    if (ts.isClassLike(node)) return { kind: 'class', node };
    if (isAddition(node)) return concatenation(this.operands(node), rangeOf(node));
    if (ts.isConditionalExpression(node)) return this.choice(node.whenTrue, node.whenFalse);
    if (ts.isBinaryExpression(node)) return this.logical(node);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      return resultOfCall(node, this, this.names);
    }
    if (ts.isTaggedTemplateExpression(node)) return this.tagged(node);
    if (ts.isPropertyAccessExpression(node)) {
      if (ts.isMetaProperty(node.expression)) return ownLocation(node.name.text, node);
      return this.names.member(this.evaluate(node.expression), node.name.text, node);
    }
    if (ts.isElementAccessExpression(node)) {
      const key = this.item(node.argumentExpression);
      const name = textOf(key)?.text;
      if (name === undefined) return unknown(REASONS.computed);
      return this.names.member(this.evaluate(node.expression), name, node);
    }
    return this.names.declaredBy(node);
  }

  private template(node: ts.TemplateExpression, options?: { raw: boolean }): Value {
    const piece = (token: ts.TemplateLiteralLikeNode): Item => ({
      value: quoted(token, options),
      at: rangeOf(token),
    });
    const rest = node.templateSpans.flatMap((span) => [
      this.item(span.expression),
      piece(span.literal),
    ]);
    return concatenation([piece(node.head), ...rest], rangeOf(node));
  }

  private operands(sum: ts.BinaryExpression): Item[] {
    const operands: Item[] = [];
    let node: ts.Expression = sum;
    for (; isAddition(node); node = node.left) operands.push(this.item(node.right));
    return [this.item(node), ...operands.reverse()];
  }

  private logical({ left, operatorToken: { kind }, right }: ts.BinaryExpression): Value {
    if (kind === SyntaxKind.AmpersandAmpersandToken) return this.choice(right, undefined);
    const isFallback = [SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken].includes(kind);
    if (isFallback) return this.choice(left, right);
    // Compilers write an imported function as `(0, module_1.name)`.
    return kind === SyntaxKind.CommaToken ? this.evaluate(right) : unknown(REASONS.computed);
  }

  private choice(first: ts.Node, second: ts.Node | undefined): Value {
    const other = second ? this.item(second) : { value: ABSENT, at: rangeOf(first) };
    return { kind: 'unknown', why: REASONS.condition, choices: [this.item(first), other] };
  }

  private object(
    node: ts.Node,
    members: readonly (ts.ObjectLiteralElementLike | ts.EnumMember)[],
  ): Value {
    const properties = new Map<string, Property>();
    const gaps = new Set<Obstacle>();
    for (const member of members) {
      if (ts.isSpreadAssignment(member)) {
        this.spread(member, properties, gaps);
        continue;
      }
      const key = this.key(member.name);
      const text = textOf(key);
      if (text)
        properties.set(text.text, { key: text, read: () => this.item(valueNodeOf(member)) });
      else gaps.add({ ...obstacleIn(key), at: rangeOf(member.name) });
    }
    return { kind: 'object', at: rangeOf(node), properties, gaps: [...gaps] };
  }

  /** Of `...(isLocal && { a })`, the name is known although the value is not. */
  private spread(
    node: ts.SpreadAssignment,
    properties: Map<string, Property>,
    gaps: Set<Obstacle>,
  ): void {
    const at = rangeOf(node);
    const item = this.item(node.expression);
    for (const choice of choicesOf(item)) {
      const { value } = choice;
      if (value.kind !== 'object') {
        if (value.kind !== 'absent') gaps.add({ ...obstacleIn(choice, 'an object'), at });
        continue;
      }
      for (const gap of value.gaps) gaps.add(gap);
      for (const [name, { key, read }] of value.properties) {
        const perhaps = (): Item => ({
          value: { kind: 'unknown', why: REASONS.condition, choices: [read()] },
          at,
        });
        properties.set(name, { key, read: item.value.kind === 'object' ? read : perhaps });
      }
    }
  }

  private key(name: ts.PropertyName): Item {
    const at = rangeOf(name);
    if (ts.isIdentifier(name)) return { value: { kind: 'text', text: literal(at, '') }, at };
    return this.item(ts.isComputedPropertyName(name) ? name.expression : name);
  }

  private array({ elements }: ts.ArrayLiteralExpression): Value {
    const items = elements.flatMap((element) => {
      if (!ts.isSpreadElement(element)) return [this.item(element)];
      const spread = { value: this.evaluate(element.expression), at: rangeOf(element) };
      if (spread.value.kind === 'array') return spread.value.items;
      return [{ ...spread, value: blockedBy(spread, 'an array') }];
    });
    return items.length > MAX_TEXT_LENGTH ? unknown(REASONS.tooLong) : { kind: 'array', items };
  }

  private tagged({ tag, template }: ts.TaggedTemplateExpression): Value {
    if (tag.getText() === 'String.raw') {
      const raw = { raw: true };
      return ts.isTemplateExpression(template)
        ? this.template(template, raw)
        : quoted(template, raw);
    }
    return isTransparent(this.evaluate(tag)) ? this.evaluate(template) : unknown(REASONS.call);
  }
}

function valueNodeOf(member: ts.ObjectLiteralElementLike | ts.EnumMember): ts.Node {
  if (ts.isShorthandPropertyAssignment(member)) return member.name;
  const hasValue = ts.isPropertyAssignment(member) || ts.isEnumMember(member);
  return (hasValue ? member.initializer : undefined) ?? member;
}

function isAddition(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.PlusToken;
}

function isWrapper(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  return [
    ts.isParenthesizedExpression,
    ts.isAsExpression,
    ts.isSatisfiesExpression,
    ts.isTypeAssertionExpression,
    ts.isNonNullExpression,
    ts.isAwaitExpression,
  ].some((is) => is(node));
}

function isFunction(node: ts.Node): node is ts.FunctionLikeDeclaration {
  return [
    ts.isArrowFunction,
    ts.isFunctionExpression,
    ts.isFunctionDeclaration,
    ts.isMethodDeclaration,
  ].some((is) => is(node));
}
