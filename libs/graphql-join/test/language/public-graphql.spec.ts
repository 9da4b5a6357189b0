// The library imports only graphql's public entry, and has its own version of three private parts.
// These tests hold them to the originals.
import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { Source, TokenKind, buildSchema, parse } from 'graphql';
import { didYouMean as theirDidYouMean } from 'graphql/jsutils/didYouMean.js';
import { suggestionList } from 'graphql/jsutils/suggestionList.js';
import { Parser } from 'graphql/language/parser.js';
import { validateSDL } from 'graphql/validation/validate.js';
import { didYouMean, nearNames } from '../../src/language/near-names.js';
import { parseSelections } from '../../src/language/parse-selections.js';
import { validateSdl } from '../../src/language/validate-sdl.js';

const SEEDED = { seed: 1, numRuns: 1_000 };

it('suggests the names that graphql-js does', () => {
  const name = fc.stringMatching(/^[abcAB_]{1,6}(2|10)?$/);
  const same = fc.property(name, fc.array(name, { maxLength: 30 }), (typo, known) => {
    const near = suggestionList(typo, known);
    expect(nearNames(typo, known)).toEqual(near);
    expect(didYouMean(near)).toBe(theirDidYouMean(near));
  });
  fc.assert(same, { ...SEEDED, numRuns: 300 });
});

it('parses selections to the nodes, places and errors that graphql-js does', () => {
  const outcome = (read: () => unknown) => {
    try {
      return JSON.stringify(read());
    } catch (error: any) {
      return `${error.message} at ${error.positions}`;
    }
  };
  const piece = fc.constantFrom(
    ...'a b(c:$d) {e} @f ... on { } ( ) [ ] : $ 1 "}" #}'.split(' '),
    '\n',
  );
  const same = fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
    const source = new Source(pieces.join(' '));
    const parser = new Parser(source);
    expect(outcome(() => parseSelections(source))).toBe(
      outcome(() => parser.many(TokenKind.SOF, () => parser.parseSelection(), TokenKind.EOF)),
    );
  });
  fc.assert(same, SEEDED);
});

it('finds the errors in typeDefs that graphql-js does', () => {
  const schema = buildSchema('type Query { a: Int } directive @d(x: Int!) on FIELD_DEFINITION');
  const document = parse(`
    enum Query { A A }
    directive @d on OBJECT
    directive @e(y: Int!) on FIELD_DEFINITION
    extend type Query { a(b: Int, b: Nope = { c: 1, c: 1 }): Int @e @e(z: 1, z: 2) @nope }`);
  const errors = validateSdl(document, schema).map(String);
  expect(errors).toEqual(validateSDL(document, schema).map(String));
  expect(errors.length).toBeGreaterThan(10);
});
