import { describe, expect, it } from '@jest/globals';
import { graphql } from 'graphql';
import { loaderSchema } from '../src/contestants/loaders.js';
import { leaveOutAbsent, type Measure, type Target } from '../src/contest.js';
import { isIsolated } from '../src/isolation.js';
import { parseOptions } from '../src/options.js';
import { failureList, ratioTables } from '../src/report/tables.js';
import { runMeasure } from '../src/run-measure.js';
import { checkAnswer } from '../src/runners/check-answer.js';
import type { Metric, Sample, Start } from '../src/runners/runner.js';
import { requestFor, withNewName, withoutSerial } from '../src/workload/queries.js';
import { createStore } from '../src/workload/store.js';

const fixed =
  (sample: Sample, check = async () => {}): Start =>
  async () =>
  () => ({ check, sample: async () => sample });

async function race(metric: Metric, ours: Start, theirs: Start, target: Target) {
  const measure: Measure = {
    id: 'test',
    title: 'Test',
    metrics: [metric],
    schedule: { warmUp: 1, rounds: 3, turn: 1 },
    contestants: [
      { name: 'Ours', start: ours },
      { name: 'Theirs', start: theirs, target },
    ],
  };
  const results = [await runMeasure(measure, ['small'], () => [])];
  const cells = ratioTables(results).split('\n')[2].split('|').slice(-3, -1);
  return { verdict: cells.map((cell) => cell.trim()), failures: failureList(results) };
}

describe('the report', () => {
  it.each<[Metric, Sample, Sample, Target, string[]]>([
    ['ms', { ms: 2 }, { ms: 10 }, { atLeast: 4 }, ['5.00×', 'yes']],
    ['ms', { ms: 10 }, { ms: 2 }, { atLeast: 4 }, ['0.200×', '**no**']],
    ['ms', { ms: 4 }, { ms: 2 }, { atMost: 1.5 }, ['2.00×', '**no**']],
    ['cpu', { cpu: 6 }, { cpu: 5 }, { atMost: 1.3 }, ['1.20×', 'yes']],
    ['perSecond', { perSecond: 30 }, { perSecond: 10 }, { atLeast: 2 }, ['3.00×', 'yes']],
    ['p95', { latencies: [1, 2] }, { latencies: [1, 8] }, { atLeast: 2 }, ['4.00×', 'yes']],
  ])('judges %s of %j beside %j against %j', async (metric, ours, theirs, target, verdict) => {
    expect(await race(metric, fixed(ours), fixed(theirs), target)).toEqual({
      verdict,
      failures: '',
    });
  });

  it.each<[string, Start]>([
    ['answers wrongly', fixed({ ms: 9 }, () => Promise.reject(new Error('broken')))],
    ['cannot start', () => Promise.reject(new Error('broken'))],
  ])('claims no win over a contestant that %s', async (_, theirs) => {
    expect(await race('ms', fixed({ ms: 1 }), theirs, { atLeast: 1 })).toEqual({
      verdict: ['failed', '**no**'],
      failures: '- Theirs (Test, small): broken',
    });
  });
});

describe('a measure', () => {
  const guard: Measure = {
    id: 'test',
    title: 'Test',
    metrics: ['ms'],
    schedule: { warmUp: 0, rounds: 1, turn: 1 },
    isGuard: true,
    contestants: [
      { name: 'Ours', start: fixed({ ms: 1 }) },
      { name: 'Slow', start: fixed({ ms: 3 }), target: { atLeast: 2 } },
      {
        name: 'Fast',
        start: fixed({ ms: 1 }),
        target: { atLeast: 2 },
        whyAbsent: () => 'no binary',
      },
    ],
  };

  it('that is a guard is on the page only where it is missed', async () => {
    const results = [await runMeasure(guard, ['small'], () => [])];
    expect(ratioTables(results).match(/Slow|Fast/g)).toEqual(['Slow', 'Fast']);
    expect(ratioTables(results, { isBrief: true }).match(/Slow|Fast/g)).toEqual(['Fast']);
  });

  it('leaves out a rival that cannot run, and says why', () => {
    const { measures, notes } = leaveOutAbsent([guard]);
    expect(measures[0].contestants.map(({ name }) => name)).toEqual(['Ours', 'Slow']);
    expect(notes).toEqual(['- Fast is left out: no binary.']);
  });
});

it('does not take an ordinary process for an isolated one', () => {
  expect(isIsolated()).toBe(false);
});

it('never repeats a text that is meant to be new', () => {
  const { query } = requestFor('small');
  const texts = [withNewName(query), withNewName(query)];
  expect(new Set([query, ...texts]).size).toBe(3);
  expect(texts.map(withoutSerial)).toEqual([query, query]);
});

describe('the answer check', () => {
  it('accepts the right answer, and refuses a changed or failed one', async () => {
    const { query: source, variables: variableValues } = requestFor('small');
    const schema = loaderSchema(createStore());
    const result = await graphql({ schema, source, variableValues, contextValue: {} });
    const json = JSON.stringify(result);
    await expect(checkAnswer(json, 'small')).resolves.toBeUndefined();
    await expect(checkAnswer(json.replace('"title":"', '"title":"x'), 'small')).rejects.toThrow(
      'wrong answer',
    );
    const failed = JSON.stringify({ ...result, errors: [{ message: 'late' }] });
    await expect(checkAnswer(failed, 'small')).rejects.toThrow('late');
  });
});

describe('the options', () => {
  it('refuse an unknown name', () => {
    expect(() => parseOptions(['--query', 'wide,tall'])).toThrow('Unknown query "tall"');
  });

  it('narrow a run to one rival', () => {
    const { measures } = parseOptions(['--beside', 'hand']);
    expect(measures.map(({ contestants }) => contestants.map(({ name }) => name))).toEqual([
      ['nestjs-graphql-join', 'Hand-written join'],
    ]);
    expect(() => parseOptions(['--beside', 'nobody'])).toThrow('"nobody"');
  });

  it('refuse to publish less than a full run', () => {
    expect(() => parseOptions(['--publish', '--quick'])).toThrow('full run');
  });
});
