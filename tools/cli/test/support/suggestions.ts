import { checkConfig, withUpstreamRecord } from '@graphql-join/language';
import { expect } from '@jest/globals';
import { buildSchema } from 'graphql';
import { suggestJoins } from '../../../language-server/src/suggest/suggest-joins.js';
import { optionsOf } from '../../src/suggest/formats.js';

const schemaOf = (sdl: string) =>
  withUpstreamRecord(buildSchema(sdl, { assumeValidSDL: true }), sdl);

/** The proposals as `Type.field: FieldType` → join. Fails unless together they pass the checker. */
export function suggest(sdl: string, withFilters = false): Record<string, string> {
  const schema = schemaOf(sdl);
  const { proposals } = suggestJoins(schema, { withFilters });
  if (proposals.length > 0) {
    const typeDefs = [optionsOf(proposals).typeDefs];
    const { diagnostics } = checkConfig({ schema, typeDefs, joins: proposals });
    expect(diagnostics.filter(({ code }) => code !== 'unbatched')).toEqual([]);
  }
  return Object.fromEntries(
    proposals.map((each) => [`${each.typeName}.${each.fieldName}: ${each.fieldType}`, each.text]),
  );
}

export const fieldsOf = (sdl: string) => Object.keys(suggest(sdl));
export const omissionsOf = (sdl: string) =>
  suggestJoins(schemaOf(sdl)).omissions.map(({ subject, reason }) => `${subject}: ${reason}`);

export const caveatsOf = (sdl: string) =>
  suggestJoins(schemaOf(sdl)).caveats.map(({ subject, reason }) => `${subject}: ${reason}`);
