import { executed } from './runners/executed.js';
import { served } from './runners/http.js';
import type { Metric, Start } from './runners/runner.js';
import { started } from './runners/started.js';

/** `atLeast` bounds how many times faster this package is; `atMost`, how many times dearer. */
export type Target = { readonly atLeast: number } | { readonly atMost: number };

export interface Contestant {
  readonly name: string;
  readonly start: Start;
  readonly target?: Target;
}

/** Each contestant warms up for `warmUp` ms, then has `rounds` turns of `turn` ms. */
export interface Schedule {
  readonly warmUp: number;
  readonly rounds: number;
  readonly turn: number;
}

export interface Measure {
  readonly id: string;
  readonly title: string;
  readonly metrics: readonly [Metric, ...Metric[]];
  readonly schedule: Schedule;
  /** This package, then what it is compared with. */
  readonly contestants: readonly [Contestant, ...Contestant[]];
  /** Runs no query, so it has one figure instead of three. */
  readonly isQueryless?: boolean;
  readonly isCharted?: boolean;
}

const OURS = 'nestjs-graphql-join';
const EXECUTED: Schedule = { warmUp: 500, rounds: 11, turn: 120 };
const NEST_GATEWAY = 'build/bench/nest-gateway.js';
const HIVE = 'tools/bench/build/hive.js';

export const MEASURES: readonly Measure[] = [
  {
    id: 'cpu',
    title: 'CPU time for an HTTP request',
    metrics: ['cpu'],
    schedule: { warmUp: 2000, rounds: 7, turn: 600 },
    contestants: [
      { name: OURS, start: served(NEST_GATEWAY) },
      { name: 'Hand-written join', start: served(NEST_GATEWAY, 'floor'), target: { atMost: 1.3 } },
    ],
  },
  {
    id: 'remote',
    title: 'Remote upstreams, replies canned',
    metrics: ['ms'],
    schedule: EXECUTED,
    isCharted: true,
    contestants: [
      { name: OURS, start: executed({ schema: 'remote' }) },
      { name: 'Stitching', start: executed({ schema: 'stitching' }), target: { atLeast: 4 } },
    ],
  },
  {
    id: 'jit',
    title: 'The same under graphql-jit',
    metrics: ['ms'],
    schedule: EXECUTED,
    isCharted: true,
    contestants: [
      { name: OURS, start: executed({ schema: 'remote', jit: true }) },
      {
        name: 'Stitching, graphql-js',
        start: executed({ schema: 'stitching' }),
        target: { atLeast: 12 },
      },
      { name: 'Stitching, graphql-jit', start: executed({ schema: 'stitching', jit: true }) },
    ],
  },
  {
    id: 'in-process',
    title: 'In-process upstreams',
    metrics: ['ms'],
    schedule: EXECUTED,
    isCharted: true,
    contestants: [
      { name: OURS, start: executed({ schema: 'inProcess' }) },
      { name: 'DataLoader', start: executed({ schema: 'loaders' }), target: { atLeast: 1.2 } },
      {
        name: 'Data already joined',
        start: executed({ schema: 'prejoined' }),
        target: { atMost: 1.5 },
      },
    ],
  },
  {
    id: 'delegated',
    title: 'Upstreams with a transform',
    metrics: ['ms'],
    schedule: EXECUTED,
    isCharted: true,
    contestants: [
      { name: OURS, start: executed({ schema: 'delegated' }) },
      {
        name: 'Stitching',
        start: executed({ schema: 'stitchingRenamed' }),
        target: { atLeast: 1 },
      },
    ],
  },
  {
    id: 'http',
    title: 'Over HTTP',
    metrics: ['perSecond', 'p95'],
    schedule: { warmUp: 1500, rounds: 5, turn: 800 },
    isCharted: true,
    contestants: [
      { name: OURS, start: served(NEST_GATEWAY) },
      { name: 'Stitching', start: served(NEST_GATEWAY, 'stitching'), target: { atLeast: 2 } },
      { name: 'Hive Gateway', start: served(HIVE), target: { atLeast: 1 } },
      { name: 'Hive Gateway, JIT', start: served(HIVE, 'jit'), target: { atLeast: 1 } },
      {
        name: 'Apollo Gateway',
        start: served('tools/bench/build/apollo.js'),
        target: { atLeast: 1 },
      },
    ],
  },
  {
    id: 'no-join',
    title: 'A query with no join',
    metrics: ['ms'],
    // Two processes that run the same code can differ by more than this target, so these share one.
    schedule: { warmUp: 300, rounds: 31, turn: 50 },
    contestants: [
      { name: OURS, start: executed({ schema: 'withModule' }, { shareProcess: true }) },
      {
        name: 'The app without it',
        start: executed({ schema: 'withoutModule' }, { shareProcess: true }),
        target: { atMost: 1.05 },
      },
    ],
  },
  {
    id: 'scale',
    title: 'Ten times the parents',
    metrics: ['ms', 'megabytes'],
    schedule: { warmUp: 500, rounds: 7, turn: 200 },
    contestants: [
      { name: OURS, start: executed({ schema: 'remote', scale: 10, countBytes: true }) },
      {
        name: 'Itself at the usual size',
        start: executed({ schema: 'remote', countBytes: true }),
        target: { atMost: 12 },
      },
    ],
  },
  {
    id: 'startup',
    title: "Start-up with 200 joins on GitHub's schema",
    metrics: ['ms'],
    schedule: { warmUp: 0, rounds: 5, turn: 0 },
    isQueryless: true,
    contestants: [
      { name: OURS, start: started({ withJoins: true }) },
      { name: 'The schema alone', start: started({ withJoins: false }), target: { atMost: 3 } },
    ],
  },
];
