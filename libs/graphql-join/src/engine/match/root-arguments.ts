import { memoize1 } from '@graphql-tools/utils';
import { Kind, getArgumentValues } from 'graphql';
import type { Join } from '../../language/join.js';
import { fieldNode } from '../../language/nodes.js';
import type { Args } from '../values/arguments.js';
import type { MatchContext } from './context.js';

/** The root field's arguments, given the variables that hold parent values. */
export function rootArguments(run: MatchContext, parentVariables: Args): Args {
  return argumentBuilderOf(run.join)(run, parentVariables);
}

export function scopeWith({ variables }: MatchContext, parentVariables: Args): Args {
  // Without a prototype, a parameter named `constructor` that was left out stays absent.
  const scope: Args = { __proto__: null };
  return Object.assign(scope, variables, parentVariables);
}

const argumentBuilderOf = memoize1((join: Join): ((run: MatchContext, variables: Args) => Args) => {
  const { rootField, uses } = join;
  const [only, other] = join.arguments;
  const variable = only?.value.kind === Kind.VARIABLE ? only.value.name.value : undefined;
  const hasDefaults = rootField.args.some(({ defaultValue }) => defaultValue !== undefined);
  // `field(ids: $key)` is most joins, and needs no evaluating.
  if (only && !other && !hasDefaults && variable !== undefined && variable === uses[0]?.variable) {
    const name = only.name.value;
    return (_run, variables) => ({ [name]: variables[variable] });
  }
  const node = { ...fieldNode(rootField.name), arguments: join.arguments };
  return (run, variables) => getArgumentValues(rootField, node, scopeWith(run, variables));
});
