import type { Complexity, FieldMiddleware, NullableList, ReturnTypeFunc } from '@nestjs/graphql';

export interface JoinFieldOptions {
  /** The field's name. Default: the property's or the method's. */
  name?: string;
  /** The field's parameters, as SDL: `'after: Int! = 1900'`. */
  args?: string;
  description?: string;
  deprecationReason?: string;
  /** As in `@Field`, for a type that is given as a class. */
  nullable?: boolean | NullableList;
  complexity?: Complexity;
  /** Runs after the app's global field middleware. */
  middleware?: FieldMiddleware[];
}

/** SDL, such as `'[Book!]!'`, or a class as in `@Field`: `() => [Book]`. */
export type FieldType = string | ReturnTypeFunc;

type Expectation = readonly [description: string, accepts: (value: unknown) => boolean];

const A_STRING: Expectation = ['a string', (value) => typeof value === 'string'];

const OPTIONS: Readonly<Record<string, Expectation>> = {
  name: A_STRING,
  args: A_STRING,
  description: A_STRING,
  deprecationReason: A_STRING,
  nullable: [
    "true, false, 'items' or 'itemsAndList'",
    (value) => typeof value === 'boolean' || value === 'items' || value === 'itemsAndList',
  ],
  complexity: ['a number or a function', (value) => ['number', 'function'].includes(typeof value)],
  middleware: [
    'an array of functions',
    (value) => Array.isArray(value) && value.every((each) => typeof each === 'function'),
  ],
};

/** What is wrong with the arguments that `@Join` and `@Computed` have in common. */
export function findFieldProblem(type: unknown, options: JoinFieldOptions): string | undefined {
  if (typeof type !== 'string' && !isThunk(type)) {
    return "the type must be SDL text, such as '[Book!]!', or a function, such as () => [Book]";
  }
  for (const [name, value] of Object.entries(options)) {
    const [expected, accepts] = (Object.hasOwn(OPTIONS, name) && OPTIONS[name]) || [];
    if (!accepts) return `unknown option "${name}"; it takes ${Object.keys(OPTIONS).join(', ')}`;
    if (value !== undefined && !accepts(value)) return `option "${name}" must be ${expected}`;
  }
  if (typeof type === 'string' && options.nullable !== undefined) {
    return 'option "nullable" is for a type such as () => Book; in SDL, write "!" or leave it out';
  }
  return undefined;
}

export function isThunk(value: unknown): value is () => unknown {
  return typeof value === 'function' && !/^class\b/.test(Function.prototype.toString.call(value));
}
