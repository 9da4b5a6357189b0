import type {
  ArgumentNode,
  FieldNode,
  GraphQLArgument,
  GraphQLInputType,
  GraphQLLeafType,
  ObjectValueNode,
  ValueNode,
} from 'graphql';
import type { JoinPaging } from './paging/join-paging.js';
import type { Field, ValuePath } from './value-path.js';

export type { Field, ValuePath };

/** A value of the parent that a join reads, as a variable, a key or both. */
export interface ParentValue extends ValuePath {
  readonly name: string;
  /** For a text that `@format` makes, the texts and values that it is made of. It has no steps. */
  readonly template?: readonly (string | ParentValue)[];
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
  /** The place takes a list of the values that are not null, whatever lists they are in. */
  readonly isFlattened: boolean;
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

/** One field on the way from `Query` to a join's value. */
export interface Step {
  readonly field: Field;
  /** With the arguments that the join gives it. */
  readonly node: FieldNode;
  /** Below the root field, the arguments that can differ between calls. */
  readonly varying: readonly GraphQLArgument[];
}

/** The steps up to and including the next list, or to the end of the way. */
export interface Leg {
  readonly steps: readonly Step[];
  /** Absent if the list is never cut short. */
  readonly paging?: JoinPaging;
}

/** How a batched join's rows are matched. */
export interface RowLayout {
  readonly typeName: string;
  readonly keys: readonly KeyPair[];
  /** The pairs that rows of each object type must satisfy. Other rows match nothing. */
  readonly keysByType: ReadonlyMap<string, readonly KeyPair[]>;
}

export interface Slice {
  readonly limit?: ValueNode;
  readonly offset?: ValueNode;
}

export interface BoundArguments {
  /** The root field's arguments. Parameters and request variables keep their names. */
  readonly arguments: readonly ArgumentNode[];
  /** The fields that the selection passes through below it, with their arguments bound likewise. */
  readonly wrappers: readonly FieldNode[];
  /** The uses of parent values outside `tuples`. */
  readonly uses: readonly ParentUse[];
  readonly tuples: readonly TupleList[];
}

/** How rows find their parents: by equal keys, by their place in a list, or by a call for each. */
export type JoinKind = 'keyed' | 'positional' | 'unbatched';

/** A join that has passed every rule. */
export interface Join extends BoundArguments {
  /** `Book.author` */
  readonly coordinate: string;
  readonly field: Field;
  readonly kind: JoinKind;
  readonly rootField: Field;
  /** From the root field to the rows. Without keys, they are the first list or else the end. */
  readonly route: readonly Leg[];
  /** From a row to the value of the join field. */
  readonly pick: readonly Leg[];
  /** The root field's result is the join field's value as it is. */
  readonly isVerbatim: boolean;
  /** That of the first leg, which is the one that the engine can read on in. */
  readonly paging?: JoinPaging;
  /** What is read from a parent. */
  readonly parentValues: readonly ParentValue[];
  /** What `@format` makes of those. */
  readonly formats: readonly ParentValue[];
  readonly requestVariables: ReadonlyMap<string, GraphQLInputType>;
  /** Present in a keyed join. */
  readonly rows?: RowLayout;
  readonly coerce: boolean;
  readonly slice?: Slice;
  readonly maxBatchSize?: number;
}
