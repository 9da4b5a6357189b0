import {
  doTypesOverlap,
  getNamedType,
  isCompositeType,
  isRequiredArgument,
  type GraphQLCompositeType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import { fieldsOf, isList } from './value-path.js';

/**
 * The ways from a wrapper to its rows, shortest first: `nodes`, `edges.node`. Each starts at a list.
 * A type with an `id` is an entity, so its lists are relations and not rows.
 */
export function rowPathsOf(
  schema: GraphQLSchema,
  wrapper: GraphQLNamedType,
  rowType: GraphQLCompositeType,
): string[][] {
  const stepsFrom = (type: GraphQLNamedType): { name: string; to: GraphQLNamedType }[] =>
    Object.values(fieldsOf(type))
      .filter(
        (field) =>
          !field.args.some(isRequiredArgument) && isList(field.type) === (type === wrapper),
      )
      .map(({ name, type: to }) => ({ name, to: getNamedType(to) }));
  const isRow = ({ to }: { to: GraphQLNamedType }): boolean =>
    isCompositeType(to) && doTypesOverlap(schema, to, rowType);

  const lists = fieldsOf(wrapper).id ? [] : stepsFrom(wrapper);
  const edges = lists.filter((list) => !isRow(list) && !fieldsOf(list.to).id);
  return [
    ...lists.filter(isRow).map(({ name }) => [name]),
    ...edges.flatMap((edge) =>
      stepsFrom(edge.to)
        .filter(isRow)
        .map(({ name }) => [edge.name, name]),
    ),
  ];
}
