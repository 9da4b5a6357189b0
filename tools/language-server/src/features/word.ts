import type {
  GraphQLArgument,
  GraphQLInputField,
  GraphQLInputType,
  GraphQLNamedType,
} from 'graphql';
import type { Token } from './tokens.js';

/** What belongs at a place in a join string or in `typeDefs`. */
export type Slot =
  | { readonly kind: 'rootField' | 'directive' | 'keyword' | 'declaration' | 'none' }
  /** A name that `@let` or `@format` gives, and the first name in a format's braces. */
  | { readonly kind: 'letName' | 'placeholder' }
  | { readonly kind: 'typeName'; readonly within?: GraphQLNamedType }
  | { readonly kind: 'pathStep'; readonly owner?: GraphQLNamedType }
  | InputSlot
  | ValueSlot
  | SelectionSlot;

/** The name of an argument or of an input object's field. */
export interface InputSlot {
  readonly kind: 'input';
  readonly inputs: readonly (GraphQLArgument | GraphQLInputField)[];
  /** The names of what they belong to, from the outside in: `['Query', 'getAuthors']`. */
  readonly owner: readonly string[];
  /** The names that are written beside it. */
  readonly given: ReadonlySet<string>;
}

export interface ValueSlot {
  readonly kind: 'value';
  readonly type?: GraphQLInputType;
  /** Within a list, where it may be part of a tuple. */
  readonly inList: boolean;
}

export interface SelectionSlot {
  /** A `parentKey` is a name before a colon. */
  readonly kind: 'field' | 'parentKey';
  /** The types that lead here, from the root field's to the one whose field this is. */
  readonly path: readonly (GraphQLNamedType | undefined)[];
  /** One of the fields that lead here is a list. */
  readonly inList: boolean;
  readonly alias?: string;
}

export interface Word extends Token {
  readonly slot: Slot;
}
