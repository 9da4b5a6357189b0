/** A field to declare, with its join or its filter. */
export interface Proposal {
  readonly typeName: string;
  readonly fieldName: string;
  readonly fieldType: string;
  readonly text: string;
  /** It is a field of an input type. */
  readonly isFilter?: boolean;
}
