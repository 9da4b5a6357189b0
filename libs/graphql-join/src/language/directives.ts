import { DirectiveLocation, GraphQLDirective, GraphQLInt, GraphQLNonNull } from 'graphql';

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
    description: 'Overrides `limits.maxBatchSize` for this join.',
    locations,
    args: {
      maxSize: { type: new GraphQLNonNull(GraphQLInt), description: 'Keys in one upstream call.' },
    },
  }),
];
