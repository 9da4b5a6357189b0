import ts from 'typescript';
import type { ReadFile } from '../files/files.js';
import type { SourceRange } from '../files/text-file.js';
import { MAX_TEXT_LENGTH } from '../limits.js';
import { type MappedText, type Part, concatenate, literal, partCountOf } from './mapped-text.js';
import { Names } from './names.js';
import { findNodes, rangeOf } from './syntax-tree.js';
import { type Item, type Property, UNKNOWN, type Value, blame } from './value.js';

/** Works out what expressions hold from their syntax alone. It never runs code. */
export class Evaluator {
  private readonly values = new Map<ts.Node, Value>();
  private readonly names: Names;

  constructor(read: ReadFile) {
    this.names = new Names(read, (node) => this.evaluate(node));
  }

  evaluate(node: ts.Node): Value {
    let value = this.values.get(node);
    if (!value) {
      this.values.set(node, UNKNOWN); // What a circular definition finds.
      value = this.compute(node);
      this.values.set(node, value);
    }
    return value;
  }

  item(node: ts.Node): Item {
    return { value: this.evaluate(node), at: rangeOf(node) };
  }

  /** What a function returns, for each of its `return` statements. */
  results({ body }: ts.FunctionLikeDeclaration): Item[] {
    if (!body) return [];
    if (!ts.isBlock(body)) return [this.item(body)];
    return findNodes(body, ts.isReturnStatement, (node) => !ts.isFunctionLike(node)).flatMap(
      ({ expression }) => (expression ? [this.item(expression)] : []),
    );
  }

  private compute(node: ts.Node): Value {
    if (ts.isStringLiteralLike(node)) return { kind: 'text', text: quoted(node) };
    if (ts.isTemplateExpression(node)) return this.template(node);
    if (ts.isNumericLiteral(node)) return { kind: 'number', text: node.text };
    if (ts.isIdentifier(node)) return this.names.lookUp(node.text, node);
    if (ts.isObjectLiteralExpression(node)) return this.object(node, node.properties);
    if (ts.isEnumDeclaration(node)) return this.object(node, node.members);
    if (ts.isArrayLiteralExpression(node)) return this.array(node);
    if (isWrapper(node)) return this.evaluate(node.expression);
    if (isFunction(node)) return { kind: 'function', node };
    if (isAddition(node)) return this.concatenation(this.operands(node), node);
    if (ts.isCallExpression(node)) return this.call(node);
    if (ts.isTaggedTemplateExpression(node)) return this.tagged(node);
    if (ts.isPropertyAccessExpression(node)) {
      return this.names.member(this.evaluate(node.expression), node.name.text, node);
    }
    if (ts.isElementAccessExpression(node)) {
      const key = this.evaluate(node.argumentExpression);
      if (key.kind !== 'text') return UNKNOWN;
      return this.names.member(this.evaluate(node.expression), key.text.text, node);
    }
    return this.names.declaredBy(node);
  }

  private template(node: ts.TemplateExpression, options?: { raw: boolean }): Value {
    const piece = (token: ts.TemplateLiteralLikeNode): Item => ({
      value: { kind: 'text', text: quoted(token, options) },
      at: rangeOf(token),
    });
    const rest = node.templateSpans.flatMap((span) => [
      this.item(span.expression),
      piece(span.literal),
    ]);
    return this.concatenation([piece(node.head), ...rest], node);
  }

  private operands(sum: ts.BinaryExpression): Item[] {
    const operands: Item[] = [];
    let node: ts.Expression = sum;
    for (; isAddition(node); node = node.left) operands.push(this.item(node.right));
    return [this.item(node), ...operands.reverse()];
  }

  private concatenation(items: readonly Item[], node: ts.Node): Value {
    const parts: Part[] = [];
    let size = 0;
    for (const item of items) {
      const { value, at } = item;
      if (value.kind !== 'text' && value.kind !== 'number') {
        return { kind: 'unknown', at: blame(item) };
      }
      parts.push({ value: value.text, at });
      size += value.kind === 'text' ? value.text.text.length + partCountOf(value.text) : 1;
    }
    if (size > MAX_TEXT_LENGTH) return UNKNOWN;
    return { kind: 'text', text: concatenate(parts, rangeOf(node)) };
  }

  private object(
    node: ts.Node,
    members: readonly (ts.ObjectLiteralElementLike | ts.EnumMember)[],
  ): Value {
    const properties = new Map<string, Property>();
    const gaps = new Set<SourceRange>();
    for (const member of members) {
      if (ts.isSpreadAssignment(member)) {
        const spread = this.evaluate(member.expression);
        if (spread.kind === 'object') {
          for (const [name, property] of spread.properties) properties.set(name, property);
        }
        for (const gap of spread.kind === 'object' ? spread.gaps : [rangeOf(member)]) gaps.add(gap);
        continue;
      }
      const key = this.key(member.name);
      if (key) properties.set(key.text, { key, read: () => this.item(valueNodeOf(member)) });
      else gaps.add(rangeOf(member.name));
    }
    return { kind: 'object', at: rangeOf(node), properties, gaps: [...gaps] };
  }

  private key(name: ts.PropertyName): MappedText | undefined {
    if (ts.isIdentifier(name)) return literal(rangeOf(name), '');
    const value = this.evaluate(ts.isComputedPropertyName(name) ? name.expression : name);
    return value.kind === 'text' ? value.text : undefined;
  }

  private array({ elements }: ts.ArrayLiteralExpression): Value {
    const items = elements.flatMap((element) => {
      if (!ts.isSpreadElement(element)) return [this.item(element)];
      const spread = this.evaluate(element.expression);
      return spread.kind === 'array' ? spread.items : [{ value: UNKNOWN, at: rangeOf(element) }];
    });
    return items.length > MAX_TEXT_LENGTH ? UNKNOWN : { kind: 'array', items };
  }

  private tagged({ tag, template }: ts.TaggedTemplateExpression): Value {
    if (tag.getText() === 'String.raw') {
      if (ts.isTemplateExpression(template)) return this.template(template, { raw: true });
      return { kind: 'text', text: quoted(template, { raw: true }) };
    }
    return isTransparent(this.evaluate(tag)) ? this.evaluate(template) : UNKNOWN;
  }

  private call({ expression, arguments: args }: ts.CallExpression): Value {
    const [first, ...rest] = args;
    if (expression.kind === ts.SyntaxKind.ImportKeyword) return this.names.module(first);
    const callee = this.evaluate(expression);
    if (callee.kind === 'function') {
      // Options may come from a helper. Its parameters stay unknown.
      const [result, another] = this.results(callee.node);
      return result?.value.kind === 'object' && !another ? result.value : UNKNOWN;
    }
    if (callee.kind !== 'external' || !first) return UNKNOWN;
    const name = callee.path.join('.');
    if (name === 'require') return this.names.module(first);
    if (name === 'Promise.resolve' || isTransparent(callee)) return this.evaluate(first);
    // `join(process.cwd(), 'a.graphql')` is Nest's idiom for a relative path.
    if (/\b(join|resolve)$/.test(name) && first.getText() === 'process.cwd()') {
      const segments = rest.flatMap((node) => [slashAt(node), this.item(node)]).slice(1);
      return segments.length > 0 ? this.concatenation(segments, first.parent) : UNKNOWN;
    }
    return UNKNOWN;
  }
}

function slashAt(node: ts.Node): Item {
  const at = rangeOf(node);
  return { value: { kind: 'text', text: concatenate([{ value: '/', at }], at) }, at };
}

function quoted(node: ts.LiteralLikeNode, options?: { raw: boolean }): MappedText {
  const { file, start, end } = rangeOf(node);
  const opensPlaceholder = ts.isTemplateHead(node) || ts.isTemplateMiddle(node);
  const closerLength = opensPlaceholder ? 2 : node.isUnterminated ? 0 : 1;
  const at = { file, start: start + 1, end: Math.max(end - closerLength, start + 1) };
  return literal(at, ts.isStringLiteral(node) ? file.text.charAt(start) : '`', options);
}

/** Calls and template tags whose result, for our purpose, is what they were given. */
function isTransparent(callee: Value): boolean {
  if (callee.kind !== 'external') return false;
  const name = callee.path.at(-1) ?? 'default';
  if (name === 'default') return callee.module === 'graphql-tag';
  if (name === 'parse') return callee.module?.startsWith('graphql') === true;
  return ['gql', 'graphql', 'freeze'].includes(name);
}

function valueNodeOf(member: ts.ObjectLiteralElementLike | ts.EnumMember): ts.Node {
  if (ts.isShorthandPropertyAssignment(member)) return member.name;
  const hasValue = ts.isPropertyAssignment(member) || ts.isEnumMember(member);
  return (hasValue ? member.initializer : undefined) ?? member;
}

function isAddition(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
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
