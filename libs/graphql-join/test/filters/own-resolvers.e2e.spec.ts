import { describe, expect, it } from '@jest/globals';
import {
  Args,
  Field,
  InputType,
  Int,
  ObjectType,
  Query,
  ResolveField,
  Resolver,
} from '@nestjs/graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { useServer } from '../conformance/harness.js';
import { boot } from '../nest/support/app.js';
import { PLATFORMS, mercurius } from '../nest/support/platforms.js';
import { ANN, codesOf, services } from './services.js';

const server = useServer();

@InputType()
class PrizeWhere {
  @Field(() => [Int], { nullable: true })
  winnerIds?: number[];
}

@ObjectType()
class Jury {
  @Field(() => [Int], { nullable: true })
  winners?: number[];
}

const winners = (where?: PrizeWhere) =>
  [1, 2].filter((id) => where?.winnerIds?.includes(id) ?? true);
const Where = () => Args('where', { type: () => PrizeWhere, nullable: true });

@Resolver(() => Jury)
class JuryResolver {
  @Query(() => Jury)
  jury() {
    return {};
  }

  @Query(() => [Int], { name: 'winners', nullable: true })
  all(@Where() where?: PrizeWhere) {
    return winners(where);
  }

  @ResolveField(() => [Int], { nullable: true })
  winners(@Where() where?: PrizeWhere) {
    return winners(where);
  }
}

async function start(graphql: any, fastify: boolean) {
  const { people, fail } = services();
  const joins = GraphQLJoinModule.forRoot({
    upstreams: { people: server.serve(people) },
    typeDefs: 'extend input PrizeWhere { author: AuthorWhere }',
    resolvers: {
      PrizeWhere: { author: 'authors(where: $author) @filter(by: { winnerIds: $id }) { id }' },
    },
  });
  return {
    fail,
    ...(await boot({ imports: [graphql, joins], providers: [JuryResolver], fastify })),
  };
}

describe("a filter on the app's own input", () => {
  it.each(PLATFORMS)('reaches its resolvers as keys, under $name', async ({ graphql, fastify }) => {
    const { query, fail } = await start(graphql({ autoSchemaFile: true }), fastify);
    const source = `{ winners(where: { ${ANN} }) jury { winners(where: { ${ANN} }) } }`;
    // Mercurius compiles a query the second time that it sees it.
    for (let time = 0; time < 2; time++) {
      expect((await query(source)).data).toEqual({ winners: [1], jury: { winners: [1] } });
    }
    fail.add('authors');
    expect(codesOf(await query(source))).toEqual(['jury.winners: DOWN', 'winners: DOWN']);
  });

  it.each(['loaders', 'resolvers'])(
    "stops start-up if the field is in Mercurius's %s",
    async (option) => {
      const graphql = mercurius({
        autoSchemaFile: true,
        [option]: { Jury: { winners: async () => [] } },
      });
      await expect(start(graphql, true)).rejects.toThrow('"Jury.winners" takes a filter');
    },
  );
});
