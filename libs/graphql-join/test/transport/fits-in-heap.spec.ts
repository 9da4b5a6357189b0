import { expect, it } from '@jest/globals';
import { fittingInHeap } from '../../src/upstreams/transport/fits-in-heap.js';

const MIB = 2 ** 20;

it('refuses a reply of many short values that a small heap cannot hold', () => {
  const rows = Buffer.alloc(9 * MIB, '{"a":1},');
  expect(() => fittingInHeap(rows, 128 * MIB)).toThrow('would not fit in memory');
  expect(fittingInHeap(rows, 512 * MIB) === rows).toBe(true);
});

it('takes a long text of the same size', () => {
  const text = Buffer.alloc(9 * MIB, 'a');
  expect(fittingInHeap(text, 128 * MIB) === text).toBe(true);
});
