import {
  getNamedType,
  isRequiredArgument,
  isUnionType,
  type GraphQLNamedType,
  type StringValueNode,
} from 'graphql';
import type { DiagnosticCode, Span } from './diagnostic.js';
import { spanOf } from './nodes.js';
import type { RuleContext } from './rule-context.js';
import { fieldOf, fieldsOf, isRootType, type Field } from './value-path.js';

/** The names of a path such as "meta.author.id", each with its place in the join string. */
export type WrittenPath = readonly { readonly name: string; readonly at: Span }[];

/** The path that a string holds, or a part of it that starts at `offset`. */
export function pathIn(node: StringValueNode, text = node.value, offset = 0): WrittenPath {
  let start = offset;
  return text.split('.').map((name) => {
    const at = spanInside(node, start, name.length);
    start += name.length + 1;
    return { name, at };
  });
}

/** The place of a part of a string's value, or of the whole string if escapes have moved it. */
export function spanInside(node: StringValueNode, offset: number, length: number): Span {
  const { start, end } = spanOf(node);
  const isVerbatim = end - start === node.value.length + 2;
  const from = start + 1 + offset;
  return isVerbatim && length > 0 ? { start: from, end: from + length } : { start, end };
}

/** The fields along a path. Reports the first that is unknown, or that a join cannot read. */
export function followPath(
  { schema, reporter }: RuleContext,
  from: GraphQLNamedType,
  path: WrittenPath,
  code: DiagnosticCode,
): Field[] | undefined {
  const fields: Field[] = [];
  let type = from;
  for (const { name, at } of path) {
    const field = fieldOf(type, name);
    if (!field) {
      const message = `"${type.name}" has no field "${name}".`;
      const remedy = isUnionType(type) ? 'A path cannot pass through a union.' : undefined;
      const known = Object.keys(fieldsOf(type));
      reporter.reportUnknown(code, { at, name, known, message, remedy });
      return undefined;
    }
    const isRootField = isRootType(schema, type);
    if (isRootField || field.args.some(isRequiredArgument)) {
      const why = isRootField ? 'is a root field' : 'needs arguments';
      const message = `"${type.name}.${name}" ${why}, so a join cannot read it. Use another field.`;
      reporter.report(code, at, message);
      return undefined;
    }
    fields.push(field);
    type = getNamedType(field.type);
  }
  return fields;
}
