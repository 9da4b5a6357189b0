import { expect, it } from '@jest/globals';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { apollo, boot } from '../nest/support/app.js';
import { testExamples } from './support/examples.js';
import { blocksOf, runModule } from './support/page.js';
import { recordingSchema } from './support/recording-schema.js';

const page = 'docs/filters.md';
const [librarySdl, peopleSdl] = blocksOf(page, 'graphql', 'The example APIs');
const { books, authors } = JSON.parse(blocksOf(page, 'json', 'The example APIs')[0]);

type Truth = boolean | null;
const every = (truths: Truth[]) => !truths.includes(false) && (!truths.includes(null) || null);
const not = (truth: Truth) => (truth === null ? null : !truth);

/** With SQL's three values: a comparison with null is neither true nor false. */
function holds(row: any, where: object = {}): Truth {
  const tests = Object.entries<any>(where).map(([name, test]): Truth => {
    if (name === 'not') return not(holds(row, test));
    if (name === 'and') return every(test.map((each) => holds(row, each)));
    if (name === 'or') return not(every(test.map((each) => not(holds(row, each)))));
    const value = row[name];
    const compare = {
      eq: (to) => value === to,
      gt: (to) => value > to,
      in: (to) => to.includes(value),
    };
    return every(
      Object.entries(test).map(([op, to]) =>
        op === 'isNull' ? (value === null) === to : value === null ? null : compare[op](to),
      ),
    );
  });
  return every(tests);
}

const library = {
  typeDefs: librarySdl,
  resolvers: {
    Query: {
      books: (_, { where, limit }) => books.filter((row) => holds(row, where)).slice(0, limit),
    },
  },
};
const people = {
  typeDefs: peopleSdl,
  resolvers: {
    Query: {
      authors: (_, { where, offset, limit }) =>
        authors
          .filter(({ name }) => name === (where?.name ?? name))
          .slice(offset)
          .slice(0, limit),
    },
  },
};

testExamples(page, { upstreams: { library, people } });
testExamples('README.md', { upstreams: { library, people } });

it('opens with options that work', async () => {
  const upstreams = {
    library: { schema: recordingSchema(library, []) },
    people: { schema: recordingSchema(people, []) },
  };
  const source = `export const joins = ${blocksOf(page, 'ts')[0]}`;
  const { joins } = await runModule(source, { GraphQLJoinModule, upstreams });
  const app = await boot({ imports: [apollo(), joins] });
  expect(await app.query('{ books(where: { author: { name: "Bob" } }) { title } }')).toEqual({
    data: { books: [{ title: 'Noon' }] },
  });
});
