import { doTypesOverlap, getNamedType, isCompositeType, isTypeSubTypeOf } from 'graphql';
import { directiveOf, type RuleContext } from '../rule-context.js';
import { listDepthOf, typeAlong, type Field } from '../value-path.js';

/** The result is of the field's type, nullability aside: a null fails it as in a plain resolver. */
export function isVerbatim({ schema, field }: RuleContext, fields: readonly Field[]): boolean {
  const type = typeAlong(fields);
  return (
    listDepthOf(type) === listDepthOf(field.type) &&
    isTypeSubTypeOf(schema, getNamedType(type), getNamedType(field.type))
  );
}

/**
 * What a parent gets at the end of `fields` can be of the join field's type. A list may give its
 * first item, and lists within lists are flattened. `listDepth` is how many lists deep it gets it.
 */
export function resultFits(
  context: RuleContext,
  fields: readonly Field[],
  listDepth: number,
): void {
  const { schema, node, field, reporter } = context;
  const [type, wanted] = [getNamedType(typeAlong(fields)), getNamedType(field.type)];
  const isOfType =
    isCompositeType(type) && isCompositeType(wanted)
      ? doTypesOverlap(schema, type, wanted)
      : type.name === wanted.name;
  if (isOfType && listDepthOf(field.type) <= Math.min(listDepth, 1)) return;

  const pick = directiveOf(context, 'pick')?.arguments?.[0]?.value;
  const source = fields.map(({ name }) => name).join('.');
  const given = listDepth > 0 ? `[${type.name}]` : type.name;
  const other = pick ? 'pick another path' : 'name a part of the result with @pick';
  const message =
    `"${source}" gives each parent "${given}", which does not fit ` +
    `"${field.name}: ${String(field.type)}". Change the field's type, or ${other}.`;
  reporter.report('result-type-mismatch', pick ?? node.name, message);
}
