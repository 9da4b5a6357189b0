import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { parseJson } from '../../src/upstreams/transport/parse-json.js';

it('keeps as text an integer that would lose digits', () => {
  expect(parseJson('{"a": 9007199254740993 ,"b":[-9223372036854775807,9007199254740995]}')).toEqual(
    {
      a: '9007199254740993',
      b: ['-9223372036854775807', '9007199254740995'],
    },
  );
});

it('leaves other long numbers as they are', () => {
  const json =
    '[9007199254740991,100000000000000000000,0.12345678901234567890,12345678901234567e3]';
  expect(parseJson(json)).toEqual(JSON.parse(json));
});

it('never changes a string, whatever it holds', () => {
  const piece = fc.constantFrom('"', '\\', ':', ',', '[', ']', '}', ' ', '9007199254740993');
  const strings = fc.array(fc.string({ unit: piece }));
  fc.assert(
    fc.property(strings, (texts) => {
      const json = `[${JSON.stringify(texts)},9007199254740993]`;
      expect(parseJson(json)).toEqual([texts, '9007199254740993']);
    }),
    { seed: 1, numRuns: 500 },
  );
});
