import {
  Kind,
  doTypesOverlap,
  getNamedType,
  isCompositeType,
  isLeafType,
  isListType,
  getNullableType,
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLLeafType,
  type GraphQLNamedType,
} from 'graphql';
import type { Field } from '../join.js';
import { spanOf } from '../nodes.js';
import { replace } from '../reporter.js';
import { addDirective, type RuleContext } from '../rule-context.js';
import { fieldsOf, isList } from '../value-path.js';
import { cursorTypeOf, rowPathsOf } from '../row-paths.js';

export interface RowLevel {
  readonly wrappers: readonly FieldNode[];
  /** The field whose selection holds the keys. */
  readonly node: FieldNode;
  readonly type: GraphQLCompositeType;
  readonly cursorType?: GraphQLLeafType;
}

/** A batched join's selection leads, one wrapper at a time, to a list of the join field's type. */
export function rowsFound(context: RuleContext, rootField: Field): RowLevel | undefined {
  const { schema, field, reporter } = context;
  const wanted = getNamedType(field.type);
  const fieldType = getNullableType(field.type);
  if (!isCompositeType(wanted) || (isListType(fieldType) && isList(fieldType.ofType))) {
    const message =
      `A batched join gives an object or a list of objects, but "${field.name}" is of type ` +
      `"${String(field.type)}". Change its type, or add @unbatched.`;
    reporter.report('result-type-mismatch', context.node.name, message);
    return undefined;
  }

  const wrappers: FieldNode[] = [];
  let [node, current, sawList] = [context.node, rootField, false];
  for (;;) {
    const type = getNamedType(current.type);
    sawList ||= isList(current.type);
    const isWanted = isCompositeType(type) && doTypesOverlap(schema, type, wanted);
    if (isWanted && sawList) {
      return { wrappers, node, type, cursorType: cursorToFollow(rootField, context.node) };
    }
    const next = isWanted ? undefined : nextWrapper(context, node, type, wanted);
    if (isWanted) reportSingle(context, node, current);
    const nextField = next && fieldsOf(type)[next.name.value];
    if (!next || !nextField) return undefined;
    wrappers.push(next);
    [node, current] = [next, nextField];
  }
}

function reportSingle(context: RuleContext, node: FieldNode, { name, type }: Field): void {
  const message =
    `A batched join needs a list, but "${name}" returns "${String(type)}". ` +
    'Call a field that takes many keys, or add @unbatched and remove the selection.';
  const { start, text } = addDirective(context, '@unbatched');
  const fix = replace({ start, end: spanOf(node).end }, text, 'Make the join @unbatched');
  context.reporter.report(
    'result-type-mismatch',
    node.name,
    message,
    node === context.node ? [fix] : [],
  );
}

function nextWrapper(
  { schema, reporter }: RuleContext,
  node: FieldNode,
  type: GraphQLNamedType,
  wanted: GraphQLCompositeType,
): FieldNode | undefined {
  const [first, second] = node.selectionSet?.selections ?? [];
  const fields = fieldsOf(type);
  const wrapper = first?.kind === Kind.FIELD ? first : undefined;
  const inner = wrapper && fields[wrapper.name.value];

  if (wrapper && inner && !isLeafType(getNamedType(inner.type))) {
    const extra = second ?? wrapper.alias;
    if (!extra) return wrapper;
    const message = `Above the rows, select just one field, with no alias. Pages are read without asking for "pageInfo".`;
    reporter.report('invalid-selection', extra, message);
    return undefined;
  }

  const [path] = rowPathsOf(schema, type, wanted);
  if (!path) {
    const message =
      `"${node.name.value}" gives "${type.name}", but the join field is of type "${wanted.name}". ` +
      `Change the field's type, or call a field that gives "${wanted.name}".`;
    reporter.report('result-type-mismatch', node.name, message);
  } else if (wrapper?.selectionSet && !inner) {
    const name = wrapper.name.value;
    const message = `Cannot query field "${name}" on type "${type.name}".`;
    const remedy = `The rows are in "${path.join('.')}".`;
    const known = Object.keys(fields);
    reporter.reportUnknown('invalid-selection', { at: wrapper.name, name, known, message, remedy });
  } else {
    const wrap = (keys: string): string =>
      path.reduceRight((text, step) => `{ ${step} ${text} }`, keys);
    const keys = node.selectionSet?.loc;
    const message = `"${node.name.value}" wraps its rows in "${type.name}". Select them as ${wrap('{ … }')}.`;
    const title = `Select the keys inside "${path.join('.')}"`;
    const fixes = keys
      ? [replace(keys, wrap(keys.source.body.slice(keys.start, keys.end)), title)]
      : [];
    reporter.report('result-type-mismatch', node.name, message, fixes);
  }
  return undefined;
}

function cursorToFollow(rootField: Field, node: FieldNode): GraphQLLeafType | undefined {
  const setsCursor = node.arguments?.some(({ name }) => name.value === 'after');
  return setsCursor ? undefined : cursorTypeOf(rootField);
}
