const LANTERN = '0a000000-0000-4000-8000-000000000001';
const HARBOUR = '0b000000-0000-4000-8000-000000000002';

/** What json-graphql-server serves. */
export const SHOP = {
  shops: [
    { id: 1, name: 'North', publisherId: HARBOUR },
    { id: 2, name: 'South', publisherId: 'not a uuid' },
    { id: 3, name: 'West', publisherId: LANTERN },
  ],
  sales: [
    { id: 1, bookId: 1, shopId: 2, year: 1990 },
    { id: 2, bookId: 1, shopId: 1, year: 2005 },
    { id: 3, bookId: 2, shopId: 1, year: 1990 },
    { id: 4, bookId: 2, shopId: 3, year: 2005 },
    { id: 5, bookId: 404, shopId: 404, year: 2005 },
    { id: 6, bookId: 0, shopId: 2, year: 1990 },
  ],
};

/**
 * No table has a foreign key, and some keys are null, 0 or dangling. PostGraphile filters only by
 * indexed columns. It does not serve `shop`, which is there for SQL to join with.
 */
export const TABLES = `
  create table authors (id int primary key, name text not null);
  create table publishers (id uuid primary key, name text not null);
  create table tags (id int primary key, label text not null);
  create table books (
    id int primary key, title text not null, author_id int, publisher_id uuid, tag_ids int[]
  );
  create table editions (id int primary key, book_id int not null, year int not null, format text);
  create index on books (author_id);
  create index on books (publisher_id);
  create index on books using gin (tag_ids);
  create index on editions (book_id);
  create index on editions (year);

  insert into authors values (0, 'Anonymous'), (1, 'Austen'), (2, 'Borges'), (3, 'Calvino');
  insert into publishers values ('${LANTERN}', 'Lantern'), ('${HARBOUR}', 'Harbour');
  insert into tags values (1, 'novel'), (2, 'satire'), (3, 'stories'), (4, 'unused');
  insert into books values
    (0, 'Beowulf', 0, null, '{}'),
    (1, 'Emma', 1, '${LANTERN}', '{2,1}'),
    (2, 'Ficciones', 2, '${HARBOUR}', '{3}'),
    (3, 'Persuasion', 1, '${LANTERN}', '{1,404}'),
    (4, 'El Aleph', 2, null, '{3,null}'),
    (5, 'Sanditon', 1, '${HARBOUR}', null),
    (6, 'Lady Susan', 1, null, '{2}'),
    (7, 'Gilgamesh', null, null, '{3,1}'),
    (8, 'Margites', 404, null, '{2}');
  insert into editions values
    (1, 1, 1990, 'cloth'), (2, 1, 2005, 'paper'), (3, 2, 2005, 'cloth'), (4, 3, 1990, 'paper');

  create schema shop;
  create table shop.shops as select * from json_to_recordset('${JSON.stringify(SHOP.shops)}')
    as _(id int, name text, "publisherId" text);
  create table shop.sales as select * from json_to_recordset('${JSON.stringify(SHOP.sales)}')
    as _(id int, "bookId" int, "shopId" int, year int);
`;
