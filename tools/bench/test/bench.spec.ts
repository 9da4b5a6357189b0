import { describe, expect, it } from '@jest/globals';
import { graphql } from 'graphql';
import { loaderSchema } from '../src/contestants/loaders.js';
import type { Measure, Target } from '../src/measures.js';
import { parseOptions } from '../src/options.js';
import { failureList, ratioTables } from '../src/report/tables.js';
import { runMeasure } from '../src/run-measure.js';
import { checkAnswer } from '../src/runners/check-answer.js';
import type { Metric, Sample, Start } from '../src/runners/runner.js';
import { requestFor } from '../src/workload/queries.js';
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

  it('refuse to publish less than a full run', () => {
    expect(() => parseOptions(['--publish', '--quick'])).toThrow('full run');
  });
});
