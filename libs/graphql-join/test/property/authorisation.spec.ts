import { makeExecutableSchema } from '@graphql-tools/schema';
import { expect, it } from '@jest/globals';
import { SetMetadata, UseGuards } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import fc from 'fast-check';
import { buildSchema, getNamedType, graphql, isCompositeType, isObjectType } from 'graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { asKind, useServer, type Kind } from '../conformance/harness.js';
import { apollo, boot } from '../nest/support/app.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 20_240_229);
// Each case starts an app, and sends it a dozen queries.
const RUNS = 1 + Math.ceil(Number(process.env.PROPERTY_RUNS ?? 10) / 4);
const server = useServer();

// `code` and `note` fail for one row each, and `code` takes its row with it.
const PEOPLE = `interface Named { name: String }
  type User implements Named { id: ID!  name: String  email: String  code: String!  card: Card  root: Query }
  type Team implements Named { id: ID!  name: String }
  type Card { id: ID  number: String!  note: String }
  type Query { users: [User]  named: [Named]  usersById(ids: [ID!]!): [User]  motto: String }`;
const BLOG = `type Post { id: ID!  title: String  userId: ID!  note: String  root: Query }
  type Query { posts: [Post]  postsBy(userIds: [ID!]!): [Post] }`;
const JOIN_FIELDS = 'extend type Post { author: User }  extend type User { posts: [Post] }';
const JOINS = {
  Post: { author: 'usersById(ids: $userId) { userId: id }' },
  User: { posts: 'postsBy(userIds: $id) { id: userId }' },
};
const ROOT_OF_JOIN = { 'Post.author': 'Query.usersById', 'User.posts': 'Query.postsBy' };
const ARGUMENTS = { usersById: '(ids: ["1", "3"])', postsBy: '(userIds: ["1"])' };

const WHOLE = `${PEOPLE} ${BLOG.replace('type Query', 'extend type Query')} ${JOIN_FIELDS}`;
const whole = buildSchema(WHOLE);
const fieldsOf = (typeName: string): any[] =>
  Object.values((whole.getType(typeName) as any).getFields());
const COORDINATES = ['Query', 'User', 'Team', 'Card', 'Post'].flatMap((typeName) =>
  fieldsOf(typeName).map(({ name }) => `${typeName}.${name}`),
);

/** Each text and each error says which field it is from, so a leak shows wherever it goes. */
const mark = (coordinate: string) => `<${coordinate}>`;
const texts = (typeName: string, ...names: string[]) =>
  Object.fromEntries(names.map((name) => [name, mark(`${typeName}.${name}`)]));
const failing = (coordinate: string, badId: string) => (row) =>
  row.id === badId ? new Error(`${mark(coordinate)} failed`) : mark(coordinate);

const users = ['1', '2', '3'].map((id) => ({
  __typename: 'User',
  id,
  ...texts('User', 'name', 'email'),
  card: { id },
  root: {},
}));
const posts = ['1', '1', '3', '9'].map((userId, index) => ({
  id: `${index}`,
  userId,
  ...texts('Post', 'title'),
  root: {},
}));

const OF_PEOPLE = {
  Query: {
    users: () => users,
    named: () => [users[0], { __typename: 'Team', id: 't', ...texts('Team', 'name') }],
    usersById: (_, { ids }) => users.filter(({ id }) => ids.includes(id)),
    motto: () => mark('Query.motto'),
  },
  User: { code: failing('User.code', '2') },
  Card: { number: failing('Card.number', '3'), note: failing('Card.note', '1') },
};
const OF_BLOG = {
  Query: {
    posts: () => posts,
    postsBy: (_, { userIds }) => posts.filter(({ userId }) => userIds.includes(userId)),
  },
  Post: { note: failing('Post.note', '2') },
};

const called = new Set<string>();
const recorded = ({ Query, ...types }: any) => ({
  ...types,
  Query: Object.fromEntries(
    Object.entries<any>(Query).map(([name, resolve]) => [
      name,
      (...args) => (called.add(`Query.${name}`), resolve(...args)),
    ]),
  ),
});
const people = makeExecutableSchema({ typeDefs: PEOPLE, resolvers: recorded(OF_PEOPLE) });
const blog = makeExecutableSchema({ typeDefs: BLOG, resolvers: recorded(OF_BLOG) });

/** One server with plain resolvers, in which a denied field throws. */
function plainServer(isDenied: (coordinate: string) => boolean) {
  const schema = makeExecutableSchema({
    typeDefs: WHOLE,
    resolvers: [
      OF_PEOPLE,
      OF_BLOG,
      {
        Post: { author: ({ userId }) => users.find(({ id }) => id === userId) },
        User: { posts: ({ id }) => posts.filter(({ userId }) => userId === id) },
      },
    ],
  });
  for (const coordinate of COORDINATES.filter(
    (each) => isDenied(each) || isDenied(ROOT_OF_JOIN[each]),
  )) {
    const [typeName, name] = coordinate.split('.');
    (schema.getType(typeName) as any).getFields()[name].resolve = () => new Error('Denied');
  }
  return schema;
}

type Rule = 'open' | 'allowed' | 'denied' | 'hidden';
const rule = fc.constantFrom<Rule>('open', 'open', 'open', 'allowed', 'denied', 'denied', 'hidden');
// These stay in view, as a type needs a field, and the query a way in.
const NEVER_HIDDEN = ['Query.users', 'User.name', 'Team.name', 'Card.id', 'Post.id'];
const rules = fc.record(
  Object.fromEntries(
    COORDINATES.map((each) => [
      each,
      rule.filter((is) => is !== 'hidden' || !NEVER_HIDDEN.includes(each)),
    ]),
  ),
);

/** Queries for what is in view. The aliases are the names of other fields, to mislead. */
function queries(isHidden: (coordinate: string) => boolean) {
  type Write = (fragments: string[]) => string;
  const made = new Map<string, fc.Arbitrary<Write>>();

  function selectionSet(typeName: string, depth: number): fc.Arbitrary<Write> {
    const key = `${typeName} ${depth}`;
    if (!made.has(key)) {
      const all = fc.array(selection(typeName, depth), { minLength: 1, maxLength: 4 });
      made.set(
        key,
        all.map((each) => (fragments) => `{ ${each.map((write) => write(fragments)).join(' ')} }`),
      );
    }
    return made.get(key)!;
  }

  function selection(typeName: string, depth: number): fc.Arbitrary<Write> {
    const fields = fieldsOf(typeName)
      .filter(({ name }) => !isHidden(`${typeName}.${name}`))
      .flatMap(({ name, type }) => {
        const to = getNamedType(type)!;
        if (isCompositeType(to) && depth === 0) return [];
        const below = isCompositeType(to)
          ? selectionSet(to.name, depth - 1)
          : fc.constant(() => '');
        const alias = fc.constantFrom(
          '',
          '',
          `my_${name}: `,
          ...(name === 'title' ? ['userId: '] : []),
        );
        // Or the two would clash.
        const own = name === 'userId' ? fc.constant('key: ') : alias;
        return fc.tuple(own, below).map(
          ([as, write]): Write =>
            (fragments) =>
              `${as}${name}${ARGUMENTS[name] ?? ''} ${write(fragments)}`,
        );
      });
    const conditions = isObjectType(whole.getType(typeName)) ? [typeName] : ['User', 'Team'];
    const spreads = (depth > 0 ? conditions : []).map((on) =>
      fc
        .tuple(selectionSet(on, depth - 1), fc.boolean())
        .map(([write, isNamed]): Write => (fragments) => {
          const body = `on ${on} ${write(fragments)}`;
          return isNamed ? `...F${fragments.push(body) - 1}` : `... ${body}`;
        }),
    );
    return fc.oneof(
      ...fields,
      ...spreads,
      fc.constant(() => '__typename'),
    );
  }

  return selectionSet('Query', 5).map((write) => {
    const fragments: string[] = [];
    return [write(fragments), ...fragments.map((body, index) => `fragment F${index} ${body}`)].join(
      '\n',
    );
  });
}

const kind = fc.constantFrom<Kind>('remote', 'remote', 'in-process', 'delegated');
const worlds = fc.tuple(rules, kind, kind).chain(([byField, ofPeople, ofBlog]) => {
  const sources = fc.array(
    queries((each) => byField[each] === 'hidden'),
    { minLength: 12, maxLength: 12 },
  );
  return sources.map((each) => ({ byField, ofPeople, ofBlog, sources: each }));
});

/** Upstream, the denied field's error takes its parent with it, so its guard is never reached. */
const failingAndDenied = {
  byField: {
    ...Object.fromEntries(COORDINATES.map((each) => [each, 'open' as Rule])),
    'User.code': 'denied' as Rule,
  },
  ofPeople: 'remote' as Kind,
  ofBlog: 'remote' as Kind,
  sources: [
    '{ users { code } }',
    '{ posts { root { users { posts { author { x: code } } code } } } }',
  ],
};

const guard = {
  canActivate: (context) => Reflect.getMetadata('rule', context.getHandler()) !== 'denied',
};

it('no denied or hidden value reaches a client, and no denied call an upstream', async () => {
  const seen = { denials: 0, joins: 0, upstreamErrors: 0 };
  const property = fc.asyncProperty(worlds, async ({ byField, ofPeople, ofBlog, sources }) => {
    const having = (...wanted: Rule[]) =>
      COORDINATES.filter((each) => wanted.includes(byField[each]));
    const decorators = having('allowed', 'denied').map((each) => [
      each,
      [
        SetMetadata('rule', byField[each]),
        ...(each.startsWith('Query.') ? [] : [UseGuards(guard)]),
      ],
    ]);
    const app = await boot({
      imports: [
        apollo(),
        GraphQLJoinModule.forRoot({
          upstreams: {
            people: asKind(ofPeople, people, server),
            blog: asKind(ofBlog, blog, server),
          },
          typeDefs: JOIN_FIELDS,
          resolvers: JOINS,
          hide: having('hidden'),
          decorators: Object.fromEntries(decorators),
          onSubquery: ({ join }) => void (join && (called.add(join), seen.joins++)),
        }),
      ],
      providers: [{ provide: APP_GUARD, useValue: guard }],
    });
    const plain = plainServer((each) => byField[each] === 'denied');

    for (const source of sources) {
      called.clear();
      const reply = await app.query(source);
      const text = JSON.stringify(reply);
      expect(having('denied', 'hidden').filter((each) => text.includes(mark(each)))).toEqual([]);
      expect(having('denied').filter((each) => called.has(each))).toEqual([]);
      const expected = await graphql({ schema: plain, source });
      expect(expected.data).toBeDefined();
      expect(reply.data).toEqual(expected.data);
      if (text.includes('FORBIDDEN')) seen.denials++;
      if (text.includes('> failed')) seen.upstreamErrors++;
    }

    const { data } = await app.query('{ __schema { types { name fields { name } } } }');
    const inView = data.__schema.types.flatMap(({ name, fields }) =>
      fields?.map((field) => `${name}.${field.name}`),
    );
    expect(having('hidden').filter((each) => inView.includes(each))).toEqual([]);
    await app.nest.close();
  });
  await fc.assert(property, {
    seed: SEED,
    numRuns: RUNS,
    examples: [[failingAndDenied]],
    endOnFailure: true,
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
});
