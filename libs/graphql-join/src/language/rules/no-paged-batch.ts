import {
  Kind,
  print,
  visit,
  type ArgumentNode,
  type DirectiveNode,
  type ObjectFieldNode,
} from 'graphql';
import type { Fix } from '../diagnostic.js';
import { nameNode, spanOf } from '../nodes.js';
import { pagingAlong, settingOf } from '../paging/join-paging.js';
import { replace } from '../reporter.js';
import type { WrittenStep } from '../route.js';
import { directiveOf, type RuleContext } from '../rule-context.js';
import { isList } from '../value-path.js';

/** A keyed join passes no parameter to a paging argument, as that takes a look-up for each parent. */
export function noPagedBatch(context: RuleContext, route: readonly WrittenStep[]): void {
  const { field, reporter } = context;
  const { sizes, offset } = pagingAlong(route);
  for (const argument of offset ? [...sizes, offset] : sizes) {
    const setting = settingOf(route, argument);
    if (setting?.name.value !== argument.name || setting.value.kind !== Kind.VARIABLE) continue;
    const parameter = setting.value.name.value;
    if (!field.args.some(({ name }) => name === parameter)) continue;

    const counterpart = argument === offset ? 'offset' : 'limit';
    const message =
      `"${argument.name}: $${parameter}" pages each parent by itself, which can take a look-up for each. ` +
      `To fetch all matches in one batch and page those, use @slice(${counterpart}: $${parameter}) in its place.`;
    // @slice counts from the front, so it is no stand-in for `last`.
    const canMove = argument.name !== 'last' && argument.step === 0 && isList(field.type);
    const fixes = canMove ? [moveToSlice(context, setting, counterpart)] : [];
    reporter.report('paged-batch', setting.name, message, fixes);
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
