import {
  Kind,
  doTypesOverlap,
  getNamedType,
  isCompositeType,
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLNamedType,
} from 'graphql';
import type { Field } from '../join.js';
import { spanOf } from '../nodes.js';
import { replace } from '../reporter.js';
import type { WrittenStep } from '../route.js';
import { rowPathsOf } from '../row-paths.js';
import { addDirective, directiveOf, type RuleContext } from '../rule-context.js';
import { fieldsOf, isList, listDepthOf } from '../value-path.js';

export interface RowLevel {
  /** The field whose selection holds the keys. */
  readonly node: FieldNode;
  readonly type: GraphQLCompositeType;
  /** The rows that can match. */
  readonly wanted: GraphQLCompositeType;
}

/** A keyed join's route ends at a list of the join field's type, or with `@pick`, of any objects. */
export function rowsFound(
  context: RuleContext,
  route: readonly WrittenStep[],
): RowLevel | undefined {
  const { schema, field, reporter } = context;
  const last = route.at(-1);
  if (!last) return undefined;
  const { node } = last;
  const type = getNamedType(last.field.type);
  const sawList = route.some((step) => isList(step.field.type));

  if (directiveOf(context, 'pick')) {
    if (!sawList) reportSingle(context, node, last.field);
    else if (isCompositeType(type)) return { node, type, wanted: type };
    else reportKeyless(context, last);
    return undefined;
  }

  const wanted = getNamedType(field.type);
  if (!isCompositeType(wanted) || listDepthOf(field.type) > 1) {
    const message =
      `A batched join gives an object or a list of objects, but "${field.name}" is of type ` +
      `"${String(field.type)}". Change its type, or add @pick, @positional or @unbatched.`;
    reporter.report('result-type-mismatch', context.node.name, message);
  } else if (!isCompositeType(type) || !doTypesOverlap(schema, type, wanted)) {
    reportOtherType(context, node, type, wanted);
  } else if (sawList) {
    return { node, type, wanted };
  } else {
    reportSingle(context, node, last.field);
  }
  return undefined;
}

function reportKeyless({ reporter }: RuleContext, { node, field }: WrittenStep): void {
  const message = `"${field.name}" returns "${String(field.type)}", which has no keys. Use @positional in place of @pick.`;
  reporter.report('result-type-mismatch', node.name, message);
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

function reportOtherType(
  { schema, reporter }: RuleContext,
  node: FieldNode,
  type: GraphQLNamedType,
  wanted: GraphQLCompositeType,
): void {
  const [first] = node.selectionSet?.selections ?? [];
  const fields = fieldsOf(type);
  const wrapper = first?.kind === Kind.FIELD ? first : undefined;
  const inner = wrapper && fields[wrapper.name.value];

  const [path] = rowPathsOf(schema, type, wanted);
  if (!path) {
    const message =
      `"${node.name.value}" gives "${type.name}", but the join field is of type "${wanted.name}". ` +
      `Change the field's type, call a field that gives "${wanted.name}", or name a part of each row with @pick.`;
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
}
