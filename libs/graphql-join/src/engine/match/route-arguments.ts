import { memoize1 } from '@graphql-tools/utils';
import { Kind } from 'graphql';
import { argumentsOf, defaultOf } from '../../language/graphql-versions.js';
import type { Join, Step } from '../../language/join.js';
import type { Args } from '../values/arguments.js';
import type { JoinPlan, MatchContext } from './context.js';
import type { RouteArgs } from './page-arguments.js';

/** The arguments on the way to the rows, given the variables that hold parent values. */
export function routeArguments(run: MatchContext, parentVariables: Args): RouteArgs {
  return argumentBuilderOf(run.join)(run, parentVariables);
}

/** The values of the sub-query's variables below the root field, if it has any. */
export function innerVariables(
  { join, keys, subquery }: JoinPlan,
  args: RouteArgs,
): Args | undefined {
  if (!subquery.root.variables?.length) return undefined;
  const variables: Args = {};
  stepsOf(join).forEach(({ varying }, step) => {
    for (const argument of varying) {
      const { name } = argument;
      const value = args[step]?.[name];
      const isWritten = value !== undefined && value !== defaultOf(argument);
      if (isWritten) variables[keys.innerVariable(step, name)] = value;
    }
  });
  return variables;
}

export function scopeWith({ variables }: MatchContext, parentVariables: Args): Args {
  // Without a prototype, a parameter named `constructor` that was left out stays absent.
  const scope: Args = { __proto__: null };
  return Object.assign(scope, variables, parentVariables);
}

const stepsOf = memoize1(({ route }: Join): Step[] => route.flatMap(({ steps }) => steps));

type Builder = (run: MatchContext, variables: Args) => RouteArgs;

const argumentBuilderOf = memoize1((join: Join): Builder => {
  const steps = stepsOf(join);
  const [only, other] = join.arguments;
  const variable = only?.value.kind === Kind.VARIABLE ? only.value.name.value : undefined;
  const needsMore = steps.some(
    ({ field, node }, step) =>
      (step > 0 && node.arguments?.[0]) ||
      field.args.some((argument) => defaultOf(argument) !== undefined),
  );
  // `field(ids: $key)` is most joins, and needs no evaluating.
  if (only && !other && !needsMore && variable && variable === join.uses[0]?.variable) {
    const name = only.name.value;
    return (_run, variables) =>
      steps.map((_, step) => {
        // A computed key in a literal would go through V8's runtime.
        const args: Args = {};
        if (step === 0) args[name] = variables[variable];
        return args;
      });
  }
  return (run, variables) => {
    const scope = scopeWith(run, variables);
    return steps.map(({ field, node }) => argumentsOf(field, node, scope));
  };
});
