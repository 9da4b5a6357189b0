import { OperationTypeNode, type GraphQLSchema } from 'graphql';

/** An upstream, as far as planning knows it. */
export interface Target {
  /** A remote upstream gives finished JSON, and an in-process one gives objects to be resolved. */
  readonly kind: 'in-process' | 'remote';
  /** Its types, with the root types named as in the merged schema. */
  readonly schema: GraphQLSchema;
  /** What the upstream itself calls its root types. */
  readonly ownRoots?: Readonly<Record<OperationTypeNode, string | undefined>>;
}

/** Selected on remote objects of a type that an in-process upstream has too, to tell them apart. */
export const REMOTE_MARKER = '_join_remote';
