import type {
  ArgumentNode,
  FieldNode,
  GraphQLInputType,
  GraphQLLeafType,
  ObjectValueNode,
  ValueNode,
} from 'graphql';
import type { Field, ValuePath } from './value-path.js';

export type { Field, ValuePath };

/** A value of the parent that a join reads, as a variable, a key or both. */
export interface ParentValue extends ValuePath {
  readonly name: string;
}

/** One place in the arguments where a parent value stands. */
export interface ParentUse {
  /** The variable that stands there in `Join.arguments`. */
  readonly variable: string;
  readonly value: ParentValue;
  /** Absent inside the literal of a custom scalar, which takes anything. */
  readonly expectedType?: GraphQLLeafType;
  /** A null cannot be sent here, so a parent that has one matches nothing. */
  readonly required: boolean;
}

/** A list whose one object repeats for each distinct tuple of parent values. */
export interface TupleList {
  readonly variable: string;
  readonly template: ObjectValueNode;
  readonly itemType: GraphQLInputType;
  readonly uses: readonly ParentUse[];
}

export interface KeyPair {
  readonly parent: ParentValue;
  readonly child: ValuePath;
  /** The type that `child` starts from: the rows' own, or that of a fragment. */
  readonly on: string;
}

/** Where a batched join's rows are in the root field's result, and how they are matched. */
export interface RowLayout {
  /** The fields between the root field and the rows. */
  readonly wrappers: readonly FieldNode[];
  readonly typeName: string;
  readonly keys: readonly KeyPair[];
  /** The pairs that rows of each object type must satisfy. Other rows match nothing. */
  readonly keysByType: ReadonlyMap<string, readonly KeyPair[]>;
  /** The type of the root field's `after`, when all pages are to be read. */
  readonly cursorType?: GraphQLLeafType;
}

export interface Slice {
  readonly limit?: ValueNode;
  readonly offset?: ValueNode;
}

export interface BoundArguments {
  /** The root field's arguments. Parameters and request variables keep their names. */
  readonly arguments: readonly ArgumentNode[];
  /** The uses of parent values outside `tuples`. */
  readonly uses: readonly ParentUse[];
  readonly tuples: readonly TupleList[];
}

/** A join that has passed every rule. */
export interface Join extends BoundArguments {
  /** `Book.author` */
  readonly coordinate: string;
  readonly field: Field;
  readonly rootField: Field;
  readonly parentValues: readonly ParentValue[];
  readonly requestVariables: ReadonlyMap<string, GraphQLInputType>;
  /** Absent in an `@unbatched` join. */
  readonly rows?: RowLayout;
  readonly coerce: boolean;
  readonly slice?: Slice;
  readonly maxBatchSize?: number;
}
