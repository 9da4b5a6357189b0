export type Row = Record<string, any>;

export interface Table {
  /** A plural, as `albums`. */
  name: string;
  /** For the servers that are told it: `Album`. */
  typeName: string;
  /** One is `id`, the primary key. */
  columns: { name: string; type: string; isNullable: boolean }[];
  rows: Row[];
  /** How nestjs-query pages it. Default: by cursor. */
  paging?: 'offset';
}

/** The columns' types are `Int`, `Float`, `String` and `[Int!]`, each with or without a `!`. */
export function table(name: string, types: Record<string, string>, rows: Row[]): Table {
  const columns = Object.entries({ id: 'Int!', ...types }).map(([name, type]) => ({
    name,
    type: type.replace(/!$/, ''),
    isNullable: !type.endsWith('!'),
  }));
  return { name, typeName: name[0].toUpperCase() + name.slice(1, -1), columns, rows };
}

/** Rows whose ids count from 1. */
export function rowsOf(count: number, make: (id: number) => Row): Row[] {
  return Array.from({ length: count }, (_, index) => ({ id: index + 1, ...make(index + 1) }));
}
