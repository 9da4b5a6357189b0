/** Arguments as a resolver receives them. */
export type Args = Record<string, unknown>;
