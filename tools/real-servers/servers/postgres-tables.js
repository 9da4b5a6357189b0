const SQL_TYPES = { Int: 'int', Float: 'float8', String: 'text', '[Int!]': 'int[]' };

/** SQL that makes and fills the tables, with no foreign keys. PostGraphile filters only by indexes. */
export function postgresTables(tables) {
  const statements = tables.flatMap(({ name, columns, rows }) => {
    const definitions = columns.map(
      (column) =>
        `"${column.name}" ${SQL_TYPES[column.type]}${column.isNullable ? '' : ' not null'}`,
    );
    const json = JSON.stringify(rows).replaceAll("'", "''");
    return [
      `create table "${name}" (${definitions.join(', ')}, primary key (id))`,
      `insert into "${name}" select * from json_populate_recordset(null::"${name}", '${json}')`,
      ...columns.map((column) => {
        const method = column.type === '[Int!]' ? 'gin' : 'btree';
        return `create index on "${name}" using ${method} ("${column.name}")`;
      }),
    ];
  });
  return statements.join(';\n');
}
