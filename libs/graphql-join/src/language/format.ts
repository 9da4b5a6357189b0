import { GraphQLNonNull, GraphQLString, isNonNullType, type StringValueNode } from 'graphql';
import { pathIn, spanInside, type WrittenPath } from './follow-path.js';
import type { ParentValue } from './join.js';
import type { RuleContext } from './rule-context.js';
import { nest } from './value-path.js';

const PIECE = /\{\{|\}\}|\{([^{}]*)\}|[{}]|[^{}]+/g;

/** Reads the text of a `@format`. With a list among its parts, it makes one text for each item. */
export function readFormat(
  { reporter }: RuleContext,
  node: StringValueNode,
  valueAt: (path: WrittenPath) => ParentValue | undefined,
): Omit<ParentValue, 'name'> | undefined {
  const template: (string | ParentValue)[] = [];
  for (const { 0: piece, 1: name, index } of node.value.matchAll(PIECE)) {
    if (name) {
      const value = valueAt(pathIn(node, name, index + 1));
      if (!value) return undefined;
      template.push(...(value.template ?? [value]));
    } else if (['{', '}', '{}'].includes(piece)) {
      const message = `"${piece}" encloses no name. Write a value as {productId}, and a brace as {{ or }}.`;
      reporter.report('invalid-format', spanInside(node, index, piece.length), message);
      return undefined;
    } else {
      template.push(piece.replace('{{', '{').replace('}}', '}'));
    }
  }

  const values = [...new Set(template.filter((part) => typeof part !== 'string'))];
  const [list, otherList] = values.filter(({ isList }) => isList);
  if (values.length === 0) {
    const message =
      'The text has no value of the parent in it. Name one in braces, as in "Product/{productId}".';
    reporter.report('invalid-format', node, message);
    return undefined;
  }
  if (list && otherList) {
    const message = `"${list.name}" and "${otherList.name}" are both lists, and a text can repeat for only one. Remove one.`;
    reporter.report('invalid-format', node, message);
    return undefined;
  }
  const text = new GraphQLNonNull(GraphQLString);
  const isNeverNull = values.every(({ type }) => isNonNullType(type));
  const shape = list ? nest(list.type, text) : text;
  const type = isNeverNull || !isNonNullType(shape) ? shape : shape.ofType;
  return { steps: [], type, leafType: GraphQLString, isList: list !== undefined, template };
}
