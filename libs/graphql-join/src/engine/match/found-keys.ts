import { Kind, visit, type ObjectValueNode, type ValueNode } from 'graphql';
import { DISJUNCTION, type Filter } from '../../language/filter/filter.js';
import { valueOfLiteral } from '../../language/graphql-versions.js';
import type { ParentUse, ParentValue, TupleList } from '../../language/join.js';
import type { Args } from '../values/arguments.js';
import { flatten, listDepthOf } from '../values/nested-lists.js';
import { WireValue } from '../values/wire-value.js';
import { inputOf, ownInputOf, tokenOfAll, tokenOfOne, type Token } from './tokens.js';

/** A row's serialised keys. */
export type RowKeys = ReadonlyMap<ParentValue, unknown>;

/** What takes a filter field's place. */
export interface Condition {
  readonly filter: Filter;
  /** Only those that are written, as the object that they join has the type's defaults. */
  readonly fields: Args;
  /** It is the filter's `none`, which nothing meets. */
  readonly isNone: boolean;
  readonly keyCount: number;
}

/** The distinct keys that one search has found, and the condition that they make. */
export class FoundKeys {
  private readonly lists = new Map<string, Map<Token, unknown>>();

  constructor(
    private readonly filter: Filter,
    /** Those of the request. */
    private readonly variables: Args,
  ) {
    for (const { variable } of [...filter.uses, ...filter.tuples]) {
      this.lists.set(variable, new Map());
    }
  }

  /** The length of the longest list. */
  get size(): number {
    return Math.max(...[...this.lists.values()].map(({ size }) => size));
  }

  add(row: RowKeys): void {
    for (const use of this.filter.uses) this.addKeys(use, row);
    for (const tuple of this.filter.tuples) this.addTuple(tuple, row);
  }

  condition(): Condition {
    const { filter } = this;
    const scope: Args = { __proto__: null, ...this.variables };
    for (const [variable, list] of this.lists) scope[variable] = [...list.values()];
    const written = this.written();
    const entries = written.fields.map(({ name, value }) => {
      const type = filter.type.getFields()[name.value]?.type;
      return [name.value, this.defined(type && valueOfLiteral(value, type, scope))] as const;
    });
    const fields = Object.fromEntries(entries);
    return { filter, fields, isNone: written === filter.none, keyCount: this.size };
  }

  /** A filter with `none` never sends an empty list, which its server may refuse or ignore. */
  private written(): ObjectValueNode {
    const { by, none } = this.filter;
    if (!none) return by;
    if (this.size === 0) return none;
    const pruned = visit(by, {
      ObjectField: {
        leave: (field) => {
          const { name, value } = field;
          if (value.kind !== Kind.LIST || !DISJUNCTION.test(name.value)) return undefined;
          const values = value.values.filter((branch) => !this.hasEmptyList(branch));
          return values[0] && { ...field, value: { ...value, values } };
        },
      },
    });
    return this.hasEmptyList(pruned) ? none : pruned;
  }

  private hasEmptyList(node: ValueNode): boolean {
    let found = false;
    visit(node, {
      Variable: ({ name }) => void (found ||= this.lists.get(name.value)?.size === 0),
    });
    return found;
  }

  private addKeys({ variable, value, expectedType }: ParentUse, row: RowKeys): void {
    const list = this.lists.get(variable);
    for (const key of flatten(row.get(value), listDepthOf(value.type))) {
      const input = inputOf(key, expectedType, this.filter.search.coerce);
      if (input !== undefined) list?.set(tokenOfOne(asSent(key)), input);
    }
  }

  /** Servers read a comparison with null in different ways, so a row that has one matches nothing. */
  private addTuple({ variable, template, itemType, uses }: TupleList, row: RowKeys): void {
    const scope: Args = { __proto__: null, ...this.variables };
    for (const use of uses) {
      const own = row.get(use.value) ?? null;
      const input = ownInputOf(own, use, listDepthOf(use.value.type), this.filter.search.coerce);
      if (input === null || input === undefined) return;
      if (use.isFlattened && flatten(input, 1).length === 0) return;
      scope[use.variable] = input;
    }
    const token = tokenOfAll(uses.map(({ value }) => asSent(row.get(value))));
    this.lists.get(variable)?.set(token, this.defined(valueOfLiteral(template, itemType, scope)));
  }

  private defined(value: unknown): unknown {
    if (value !== undefined) return value;
    throw new Error(`"${this.filter.coordinate}" was given null where a value is required.`);
  }
}

/** The app's scalar may make one value of two that the upstream tells apart. */
function asSent(key: unknown): unknown {
  return key instanceof WireValue ? key.raw : key;
}
