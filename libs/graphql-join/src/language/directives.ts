import {
  DirectiveLocation,
  GraphQLDirective,
  GraphQLInt,
  GraphQLNonNull,
  GraphQLString,
} from 'graphql';

const locations = [DirectiveLocation.FIELD];

/** The directives that may follow a join's root field. */
export const JOIN_DIRECTIVES: readonly GraphQLDirective[] = [
  new GraphQLDirective({
    name: 'unbatched',
    description:
      "Looks up each parent by itself. Variables hold one parent's values, and there is no selection.",
    locations,
  }),
  new GraphQLDirective({
    name: 'let',
    description:
      'Names a path on the parent, for use as a variable and as a key: `@let(ref: "meta.author.id")`.',
    locations,
    isRepeatable: true,
  }),
  new GraphQLDirective({
    name: 'format',
    description:
      'Names a text made from values of the parent, for use as a variable and as a key: `@format(gid: "gid://shop/Product/{productId}")`.',
    locations,
    isRepeatable: true,
  }),
  new GraphQLDirective({
    name: 'pick',
    description: 'Gives a part of the result, or of each matching row, in place of the whole.',
    locations,
    args: {
      path: {
        type: new GraphQLNonNull(GraphQLString),
        description: 'The fields that lead to the part, as in "data.port".',
      },
    },
  }),
  new GraphQLDirective({
    name: 'positional',
    description: 'For rows with no key: the nth item of the result belongs to the nth key sent.',
    locations,
  }),
  new GraphQLDirective({
    name: 'coerce',
    description: "Compares keys by their text, and converts them to the argument's type.",
    locations,
  }),
  new GraphQLDirective({
    name: 'optionalArgs',
    description: 'Allows nullable parameters. One that the client leaves out is left out upstream.',
    locations,
  }),
  new GraphQLDirective({
    name: 'slice',
    description: 'Gives each parent one page of its matches.',
    locations,
    args: {
      limit: { type: GraphQLInt, description: 'How many matches to keep.' },
      offset: { type: GraphQLInt, description: 'How many matches to skip first.' },
    },
  }),
  new GraphQLDirective({
    name: 'batch',
    description: 'Says how much the upstream takes and gives in one call.',
    locations,
    args: {
      maxSize: {
        type: GraphQLInt,
        description: 'Keys in one upstream call, in place of `limits.maxBatchSize`.',
      },
      maxRows: {
        type: GraphQLInt,
        description:
          'The most rows that the upstream gives in one reply, if its schema does not say.',
      },
    },
  }),
];

/** The directives whose arguments are names of the user's choice, each with an example. */
export const NAMING_DIRECTIVES = {
  let: { code: 'invalid-let', takes: 'a path', example: 'ref: "meta.author.id"' },
  format: { code: 'invalid-format', takes: 'a text', example: 'gid: "Product/{productId}"' },
} as const;
