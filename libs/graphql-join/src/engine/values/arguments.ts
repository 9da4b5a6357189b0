/** Holds the values of `RootSelection.variables`. It is added after the guards, which do not see it. */
export const INNER_VARIABLES = Symbol('the variables below the root field');

/** Arguments as a resolver receives them. */
export type Args = Record<string, unknown> & { [INNER_VARIABLES]?: Record<string, unknown> };
