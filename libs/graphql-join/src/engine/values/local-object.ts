import { defaultFieldResolver, type GraphQLOutputType, type GraphQLResolveInfo } from 'graphql';
import { isObject } from './objects.js';

type Wrap = (value: unknown, type: GraphQLOutputType) => unknown;

/** An object of a remote type that the app's code made. Its fields go by name, and not by alias. */
export class LocalObject {
  readonly #source: unknown;
  readonly #wrap: Wrap;

  /** `wrap` does the same for the objects below it. */
  constructor(source: unknown, wrap: Wrap) {
    this.#source = source;
    this.#wrap = wrap;
  }

  get __typename(): unknown {
    return isObject(this.#source) ? this.#source.__typename : undefined;
  }

  static sourceOf(object: LocalObject): unknown {
    return object.#source;
  }

  /** Static, so that no response key can be taken for it. */
  static resolve(
    object: LocalObject,
    args: object,
    context: unknown,
    info: GraphQLResolveInfo,
  ): unknown {
    return object.#wrap(defaultFieldResolver(object.#source, args, context, info), info.returnType);
  }
}
