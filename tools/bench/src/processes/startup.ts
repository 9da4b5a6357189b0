// Builds GitHub's schema once, in a process that has run no GraphQL code before.
import { assertValidSchema, buildSchema, isObjectType, type GraphQLSchema } from 'graphql';
import { createJoinedSchema, type JoinDefinitions } from 'nestjs-graphql-join/core';
import { answerParent } from '../answer-parent.js';
import { JOIN_FIELD } from '../contestants/github-joins.js';

export interface StartupMessage {
  readonly sdl: string;
  readonly joins?: JoinDefinitions;
}

export interface StartupReply {
  readonly ms: number;
  readonly joinCount: number;
}

answerParent(async (message: StartupMessage): Promise<StartupReply> => {
  const start = performance.now();
  const schema = await build(message);
  assertValidSchema(schema);
  const ms = performance.now() - start;
  const types = Object.values(schema.getTypeMap()).filter(isObjectType);
  return { ms, joinCount: types.filter((type) => JOIN_FIELD in type.getFields()).length };
});

function build({ sdl, joins }: StartupMessage): GraphQLSchema | Promise<GraphQLSchema> {
  // The package skips the validation of an upstream's SDL, so the baseline does too.
  if (!joins) return buildSchema(sdl, { assumeValidSDL: true });
  const executor = (): never => {
    throw new Error('Start-up called the upstream.');
  };
  return createJoinedSchema({
    upstreams: { github: { sdl, executor } },
    ...joins,
    onWarning: () => undefined,
  });
}
