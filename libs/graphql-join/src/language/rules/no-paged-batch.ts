import { Kind, getNamedType, visit, type ArgumentNode, type ObjectFieldNode } from 'graphql';
import type { RuleContext } from '../rule-context.js';

const SLICE_ARGUMENTS = new Map([
  ['first', 'limit'],
  ['last', 'limit'],
  ['limit', 'limit'],
  ['take', 'limit'],
  ['offset', 'offset'],
  ['skip', 'offset'],
]);

/** A batched join passes no parameter to a paging argument, which would page all parents together. */
export function noPagedBatch({ node, field, reporter }: RuleContext): void {
  const check = ({ name, value }: ArgumentNode | ObjectFieldNode): void => {
    const counterpart = SLICE_ARGUMENTS.get(name.value);
    if (!counterpart || value.kind !== Kind.VARIABLE) return;
    const parameter = field.args.find((each) => each.name === value.name.value);
    if (!parameter || ['String', 'ID', 'Boolean'].includes(getNamedType(parameter.type).name))
      return;

    const message =
      `"${name.value}: $${parameter.name}" pages the whole batch, not each parent. ` +
      `For a page per parent, use @slice(${counterpart}: $${parameter.name}) in its place.`;
    reporter.report('paged-batch', name, message);
  };
  for (const argument of node.arguments ?? []) {
    visit(argument, { Argument: check, ObjectField: check });
  }
}
