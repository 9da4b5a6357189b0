import {
  Kind,
  getNamedType,
  isInputObjectType,
  type GraphQLInputFieldMap,
  type GraphQLSchema,
  type GraphQLType,
  type ValueNode,
} from 'graphql';

/** The depth of a value that has no filter field. One that has only null ones is 0 deep. */
export const NO_FILTER = -1;

interface Holder<Entry> {
  readonly fields: GraphQLInputFieldMap;
  /** Those of its own fields that are filters. */
  readonly filters: ReadonlyMap<string, Entry>;
}

/** Tells where filter fields can stand, and finds them in values. It knows types by their names. */
export class FilterInputs<Entry = unknown> {
  /** The names of the filter fields. */
  readonly fieldNames: readonly string[];
  /** The input types that have a filter field, at any depth. */
  private readonly holders = new Set<string>();
  private readonly byType = new WeakMap<GraphQLType, Holder<Entry> | null>();

  constructor(
    schema: GraphQLSchema,
    /** By `Input.field`. */
    private readonly filters: ReadonlyMap<string, Entry>,
  ) {
    this.fieldNames = [...filters.keys()].map((coordinate) => coordinate.replace(/.*\./, ''));
    if (filters.size === 0) return;
    const users = new Map<string, string[]>();
    for (const type of Object.values(schema.getTypeMap()).filter(isInputObjectType)) {
      for (const field of Object.values(type.getFields())) {
        const { name } = getNamedType(field.type);
        const known = users.get(name);
        if (known) known.push(type.name);
        else users.set(name, [type.name]);
      }
    }
    for (const coordinate of filters.keys()) this.holders.add(coordinate.replace(/\..*/, ''));
    for (const name of this.holders) users.get(name)?.forEach((user) => this.holders.add(user));
  }

  get isEmpty(): boolean {
    return this.filters.size === 0;
  }

  canHold(type: GraphQLType | null | undefined): boolean {
    return !this.isEmpty && this.holderOf(type) !== null;
  }

  filterAt(type: GraphQLType | null | undefined, fieldName: string): Entry | undefined {
    return this.holderOf(type)?.filters.get(fieldName);
  }

  /** The fields of an input type that can hold a filter. Any other type has none. */
  fieldsOf(type: GraphQLType | undefined): GraphQLInputFieldMap | undefined {
    return this.holderOf(type)?.fields;
  }

  /** How many filters a coerced value nests. */
  depthIn(value: unknown, type: GraphQLType | undefined): number {
    if (typeof value !== 'object' || value === null) return NO_FILTER;
    const fields = this.fieldsOf(type);
    if (!fields) return NO_FILTER;
    if (Array.isArray(value)) return deepest(value, (item) => this.depthIn(item, type));
    return deepest(Object.entries(value), ([name, inner]: [string, unknown]) =>
      this.depthAt(type, name, inner == null, this.depthIn(inner, fields[name]?.type)),
    );
  }

  /** The same for a value as it is written, given the depth of each variable. */
  depthOfLiteral(
    node: ValueNode,
    type: GraphQLType | undefined,
    variables?: ReadonlyMap<string, number>,
  ): number {
    const fields = this.fieldsOf(type);
    if (!fields) return NO_FILTER;
    if (node.kind === Kind.VARIABLE) return variables?.get(node.name.value) ?? NO_FILTER;
    if (node.kind === Kind.LIST) {
      return deepest(node.values, (item) => this.depthOfLiteral(item, type, variables));
    }
    return deepest(node.kind === Kind.OBJECT ? node.fields : [], ({ name, value }) => {
      const below = this.depthOfLiteral(value, fields[name.value]?.type, variables);
      return this.depthAt(type, name.value, value.kind === Kind.NULL, below);
    });
  }

  /** Each request that has such an argument asks this, with or without a filter. */
  private holderOf(type: GraphQLType | null | undefined): Holder<Entry> | null {
    if (!type) return null;
    let holder = this.byType.get(type);
    if (holder === undefined) this.byType.set(type, (holder = this.read(type)));
    return holder;
  }

  private read(type: GraphQLType): Holder<Entry> | null {
    const named = getNamedType(type);
    if (!isInputObjectType(named) || !this.holders.has(named.name)) return null;
    const fields = named.getFields();
    const filters = new Map<string, Entry>();
    for (const name of this.fieldNames) {
      const filter = this.filters.get(`${named.name}.${name}`);
      if (filter) filters.set(name, filter);
    }
    return { fields, filters };
  }

  private depthAt(
    type: GraphQLType | undefined,
    name: string,
    isNull: boolean,
    below: number,
  ): number {
    if (!this.filterAt(type, name)) return below;
    return isNull ? 0 : 1 + Math.max(below, 0);
  }
}

function deepest<Item>(items: readonly Item[], depthOf: (item: Item) => number): number {
  return items.reduce((most, item) => Math.max(most, depthOf(item)), NO_FILTER);
}
