import {
  Kind,
  getNamedType,
  print,
  visit,
  type ArgumentNode,
  type DirectiveNode,
  type ObjectFieldNode,
} from 'graphql';
import type { Fix } from '../diagnostic.js';
import { nameNode, spanOf } from '../nodes.js';
import { replace } from '../reporter.js';
import { directiveOf, type RuleContext } from '../rule-context.js';
import { isList } from '../value-path.js';

const SLICE_ARGUMENTS = new Map([
  ['first', 'limit'],
  ['last', 'limit'],
  ['limit', 'limit'],
  ['take', 'limit'],
  ['offset', 'offset'],
  ['skip', 'offset'],
]);

/** A parameter of one of these types is no count: `first` is then someone's first name. */
const NOT_COUNTS = ['String', 'ID', 'Boolean'];

/** A batched join passes no parameter to a paging argument, which would page all parents together. */
export function noPagedBatch(context: RuleContext): void {
  const { node, field, reporter } = context;
  const check = (paging: ArgumentNode | ObjectFieldNode): void => {
    const { name, value } = paging;
    const counterpart = SLICE_ARGUMENTS.get(name.value);
    if (!counterpart || value.kind !== Kind.VARIABLE) return;
    const parameter = field.args.find((each) => each.name === value.name.value);
    if (!parameter || NOT_COUNTS.includes(getNamedType(parameter.type).name)) return;

    const message =
      `"${name.value}: $${parameter.name}" pages the whole batch, not each parent. ` +
      `For a page per parent, use @slice(${counterpart}: $${parameter.name}) in its place.`;
    // @slice counts from the front, so it is no stand-in for `last`.
    const canMove = name.value !== 'last' && isList(field.type);
    reporter.report(
      'paged-batch',
      name,
      message,
      canMove ? [moveToSlice(context, paging, counterpart)] : [],
    );
  };
  for (const argument of node.arguments ?? []) {
    visit(argument, { Argument: check, ObjectField: check });
  }
}

function moveToSlice(
  context: RuleContext,
  paging: ArgumentNode | ObjectFieldNode,
  name: string,
): Fix {
  const { node } = context;
  const old = directiveOf(context, 'slice');
  const slice: DirectiveNode = {
    kind: Kind.DIRECTIVE,
    name: nameNode('slice'),
    arguments: [
      ...(old?.arguments?.filter((each) => each.name.value !== name) ?? []),
      { kind: Kind.ARGUMENT, name: nameNode(name), value: paging.value },
    ],
  };
  const head = visit(
    { ...node, directives: [...(node.directives ?? []), slice], selectionSet: undefined },
    { enter: (each) => (each === paging || each === old ? null : undefined) },
  );
  const { start, end } = spanOf(node);
  const selection = node.selectionSet && spanOf(node.selectionSet);
  const text = print(head) + (selection ? ' ' : '');
  return replace({ start, end: selection?.start ?? end }, text, 'Page each parent with @slice');
}
