import {
  DirectiveLocation,
  GraphQLDirective,
  GraphQLNonNull,
  GraphQLScalarType,
  getNullableType,
  type GraphQLArgument,
  type GraphQLInputObjectType,
  type InputValueDefinitionNode,
  type ObjectValueNode,
} from 'graphql';
import { JOIN_DIRECTIVES } from '../directives.js';
import type { Join, ParentUse, ParentValue, RowLayout, TupleList } from '../join.js';

/** A filter field, as `extend input` declares it. */
export interface FilterDeclaration {
  readonly typeName: string;
  readonly node: InputValueDefinitionNode;
  /** Which of the `typeDefs` it is in. */
  readonly index: number;
  /** Absent when the declaration has errors. */
  readonly field?: GraphQLArgument;
}

/** A filter that has passed every rule. */
export interface Filter {
  /** `books_bool_exp.author` */
  readonly coordinate: string;
  /** The input type that has the field. */
  readonly type: GraphQLInputObjectType;
  readonly fieldName: string;
  /** A join with no parents, whose one parameter is the client's value. */
  readonly search: Join & { readonly rows: RowLayout };
  /** What is gathered from each row that the search finds. */
  readonly keys: readonly ParentValue[];
  /** Takes the field's place. Its variables are those of `uses`, of `tuples` and of the request. */
  readonly by: ObjectValueNode;
  readonly uses: readonly ParentUse[];
  readonly tuples: readonly TupleList[];
  /** Takes the field's place when the search finds no key. */
  readonly none?: ObjectValueNode;
  /** The type's list of conditions that must all hold, such as `_and`. */
  readonly conjunction?: string;
}

/** A null for a filter field is no filter, so the search never gets one. */
export function searchParameterOf(input: GraphQLArgument): GraphQLArgument {
  return { ...input, type: new GraphQLNonNull(getNullableType(input.type)) };
}

/** The name of a list of conditions of which one must hold. */
export const DISJUNCTION = /^_?or$/i;

/** Stands for the input type that has the filter field. */
const CONDITION = new GraphQLScalarType({ name: 'Condition' });

/** The directives that may follow a filter's root field. */
export const FILTER_DIRECTIVES: readonly GraphQLDirective[] = [
  new GraphQLDirective({
    name: 'filter',
    description: "Says what takes the filter field's place, once the search has found its keys.",
    locations: [DirectiveLocation.FIELD],
    args: {
      by: {
        type: new GraphQLNonNull(CONDITION),
        description: 'A condition on the keys, as in `{ authorId: { in: $ids } }`.',
      },
      none: {
        type: CONDITION,
        description: 'A condition that nothing meets, for a server that refuses an empty list.',
      },
    },
  }),
  ...JOIN_DIRECTIVES.filter(({ name }) => name === 'coerce' || name === 'batch'),
];
