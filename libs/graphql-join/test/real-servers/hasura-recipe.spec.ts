import { expect, it } from '@jest/globals';
import { buildSchema, parse, validate } from 'graphql';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import { recipe } from './recipes.js';

// Hasura is not on npm, so this is a schema in its style.
const schema = buildSchema(`
  schema { query: query_root }
  enum order_by { asc  desc }
  input Int_comparison_exp { _eq: Int  _in: [Int!] }
  input authors_bool_exp { id: Int_comparison_exp }
  input books_bool_exp { author_id: Int_comparison_exp }
  input books_order_by { title: order_by }
  input editions_bool_exp {
    _or: [editions_bool_exp!]  book_id: Int_comparison_exp  year: Int_comparison_exp
  }
  type authors { id: Int! }
  type books { title: String!  author_id: Int }
  type editions { book_id: Int!  year: Int! }
  type sales { book_id: Int!  year: Int! }
  type query_root {
    authors(where: authors_bool_exp, limit: Int): [authors!]!
    books(where: books_bool_exp, order_by: [books_order_by!], limit: Int): [books!]!
    editions(where: editions_bool_exp, limit: Int): [editions!]!
    sales(limit: Int): [sales!]!
  }`);

it('starts with the Hasura recipe, and warns of nothing', async () => {
  const warnings: string[] = [];
  const joined = await createJoinedSchema({
    upstreams: { hasura: { schema } },
    ...recipe('Hasura'),
    onWarning: (warning) => warnings.push(warning),
  });
  expect(validate(joined, parse('{ sales { edition { year } } }'))).toEqual([]);
  expect(warnings).toEqual([]);
});
