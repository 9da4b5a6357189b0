import fc from 'fast-check';
import { RELATIONS, chinook } from './chinook.js';
import type { Kind } from './start-server.js';

/** A client's filter on one table, in no server's words. */
export type Condition =
  | { op: 'gt' | 'lt'; id: number }
  | { op: 'isNull'; column: string }
  | { op: 'exists'; relation: (typeof RELATIONS)[number]; where: Condition }
  | { op: 'not'; of: Condition }
  /** `both` is two conditions in one object, and the others are lists. */
  | { op: 'and' | 'or' | 'both'; of: Condition[] };

type KindOf = (table: string) => Kind;

/** Only what the table's server can say: PostGraphile alone has `not`, and drizzle one flat `OR`. */
export function conditionOn(
  table: string,
  kindOf: KindOf,
  hops = 2,
  depth = 2,
): fc.Arbitrary<Condition> {
  const { rows, columns } = chinook[table];
  // The ends of the range match no row.
  const id = fc.oneof(fc.integer({ min: 1, max: rows.length }), fc.constantFrom(1, 3, rows.length));
  const byId = fc.record({ op: fc.constantFrom('gt', 'lt'), id });
  const nulls = columns.filter(({ isNullable }) => isNullable);
  const own = fc.oneof(
    { arbitrary: byId, weight: 2 * nulls.length + 1 },
    ...nulls.map(({ name }) => fc.constant({ op: 'isNull', column: name })),
  );
  const relations = RELATIONS.filter(({ parent }) => parent === table && hops > 0).map((relation) =>
    conditionOn(relation.child, kindOf, hops - 1, 1).map((where) => ({
      op: 'exists',
      relation,
      where,
    })),
  );
  const related = relations.length > 0 ? fc.oneof(...relations) : own;
  const both = fc.tuple(own, related).map((of) => (hops > 0 ? { op: 'both', of } : of[0]));
  const flat = fc.oneof(own, related, related, both) as fc.Arbitrary<Condition>;
  if (depth === 0) return flat;

  const kind = kindOf(table);
  const inner = conditionOn(table, kindOf, hops, kind === 'drizzle' ? 0 : depth - 1);
  const list = (op: 'and' | 'or') =>
    fc.array(inner, { minLength: 1, maxLength: 3 }).map((of): Condition => ({ op, of }));
  if (kind === 'drizzle') return fc.oneof(flat, list('or'));
  const negated = inner.map((of): Condition => ({ op: 'not', of }));
  return fc.oneof(
    flat,
    list('or'),
    list('and'),
    ...(kind === 'postgraphile' ? [negated, negated] : []),
  );
}

/** For one Postgres database that has all the tables. */
export function sqlOf(table: string, condition: Condition): string {
  switch (condition.op) {
    case 'gt':
    case 'lt':
      return `${table}.id ${condition.op === 'gt' ? '>' : '<'} ${condition.id}`;
    case 'isNull':
      return `${table}."${condition.column}" is null`;
    case 'exists': {
      const { child, on } = condition.relation;
      return `exists (select from ${child} where ${on} and ${sqlOf(child, condition.where)})`;
    }
    case 'not':
      return `not (${sqlOf(table, condition.of)})`;
    default: {
      const parts = condition.of.map((each) => sqlOf(table, each));
      return `(${parts.join(condition.op === 'or' ? ' or ' : ' and ')})`;
    }
  }
}

/** The value of the table's filter argument. */
export function filterOf(table: string, condition: Condition, kindOf: KindOf): object {
  const kind = kindOf(table);
  const inner = (each: Condition) => filterOf(table, each, kindOf);
  switch (condition.op) {
    case 'gt':
    case 'lt':
      return kind === 'postgraphile'
        ? { rowId: { [condition.op === 'gt' ? 'greaterThan' : 'lessThan']: condition.id } }
        : { id: { [condition.op]: condition.id } };
    case 'isNull':
      return { [condition.column]: kind === 'nestjs-query' ? { is: null } : { isNull: true } };
    case 'exists':
      return {
        [condition.relation.field]: filterOf(condition.relation.child, condition.where, kindOf),
      };
    case 'not':
      return { not: inner(condition.of) };
    case 'both':
      return Object.assign({}, ...condition.of.map(inner));
    default:
      return { [kind === 'drizzle' ? 'OR' : condition.op]: condition.of.map(inner) };
  }
}
