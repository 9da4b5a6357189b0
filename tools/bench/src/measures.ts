import type { Contestant, Measure, Schedule } from './contest.js';
import { whyNoGrafbase, whyNoHivePlanner } from './native-peers.js';
import type { WorkerSetup } from './processes/worker.js';
import { executed } from './runners/executed.js';
import { served } from './runners/http.js';
import { started } from './runners/started.js';

const OURS = 'nestjs-graphql-join';
const NEST_GATEWAY = 'build/bench/nest-gateway.js';
const HIVE = 'tools/bench/build/hive.js';
const JOINED = { schema: 'remote', executor: 'executeJoined' } as const;
const EXECUTED: Schedule = { warmUp: 500, rounds: 9, turn: 120 };
// Two processes that run the same code can differ by more than a tight target, so those share one.
const SHARED = { shareProcess: true };
const SHARED_SCHEDULE: Schedule = { warmUp: 300, rounds: 31, turn: 50 };
const OTHER_GATEWAY = { target: { atLeast: 2.5 }, p95Target: { atLeast: 1 } };

const stitching = (atLeast: number, setup?: Partial<WorkerSetup>): Contestant => ({
  name: 'Stitching',
  start: executed({ schema: 'stitching', ...setup }),
  target: { atLeast },
});

export const MEASURES: readonly Measure[] = [
  {
    id: 'cpu',
    title: 'CPU time for an HTTP request',
    metrics: ['cpu'],
    schedule: { warmUp: 2000, rounds: 7, turn: 600 },
    isCharted: true,
    contestants: [
      { name: OURS, start: served(NEST_GATEWAY) },
      { name: 'Hand-written join', start: served(NEST_GATEWAY, 'floor'), target: { atMost: 1.3 } },
      {
        name: 'Grafbase',
        start: served('build/bench/grafbase.js'),
        target: { atMost: 1.5 },
        whyAbsent: whyNoGrafbase,
      },
    ],
  },
  {
    id: 'http',
    title: 'Over HTTP',
    metrics: ['perSecond', 'p95'],
    schedule: { warmUp: 1500, rounds: 5, turn: 700 },
    isCharted: true,
    contestants: [
      { name: OURS, start: served(NEST_GATEWAY) },
      { name: 'Apollo Gateway', start: served('tools/bench/build/apollo.js'), ...OTHER_GATEWAY },
      { name: 'Hive Gateway', start: served(HIVE), ...OTHER_GATEWAY },
      { name: 'Hive, JIT', start: served(HIVE, 'jit'), ...OTHER_GATEWAY },
      {
        name: 'Hive, native planner',
        start: served(HIVE, 'native'),
        ...OTHER_GATEWAY,
        whyAbsent: whyNoHivePlanner,
      },
      { name: 'Stitching', start: served(NEST_GATEWAY, 'stitching'), target: { atLeast: 2 } },
    ],
  },
  {
    id: 'execute-joined',
    title: '`executeJoined`, replies canned',
    metrics: ['ms'],
    schedule: EXECUTED,
    contestants: [{ name: OURS, start: executed(JOINED) }, stitching(12)],
  },
  {
    id: 'new-text',
    title: 'A query text that is never repeated',
    metrics: ['ms'],
    schedule: EXECUTED,
    contestants: [
      { name: OURS, start: executed({ ...JOINED, isTextNew: true }) },
      stitching(2, { isTextNew: true }),
    ],
  },
  {
    id: 'in-process',
    title: 'In-process upstreams',
    metrics: ['ms'],
    schedule: EXECUTED,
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
    id: 'prefix',
    title: 'Upstreams with `prefix`',
    metrics: ['ms'],
    schedule: SHARED_SCHEDULE,
    contestants: [
      { name: OURS, start: executed({ ...JOINED, schema: 'prefixed' }, SHARED) },
      { name: 'The same without', start: executed(JOINED, SHARED), target: { atMost: 1.1 } },
    ],
  },
  {
    id: 'scale',
    title: 'Ten times the parents',
    metrics: ['ms', 'megabytes'],
    schedule: { warmUp: 500, rounds: 7, turn: 200 },
    contestants: [
      { name: OURS, start: executed({ ...JOINED, scale: 10, countBytes: true }) },
      {
        name: 'The usual size',
        start: executed({ ...JOINED, countBytes: true }),
        target: { atMost: 12 },
      },
    ],
  },
  {
    id: 'scale-resolved',
    title: 'Ten times the parents, under graphql-js',
    metrics: ['ms'],
    schedule: { warmUp: 500, rounds: 7, turn: 200 },
    isGuard: true,
    contestants: [
      { name: OURS, start: executed({ schema: 'remote', scale: 10 }) },
      { name: 'The usual size', start: executed({ schema: 'remote' }), target: { atMost: 12 } },
    ],
  },
  {
    id: 'remote',
    title: 'Under graphql-js, replies canned',
    metrics: ['ms'],
    schedule: EXECUTED,
    isGuard: true,
    contestants: [{ name: OURS, start: executed({ schema: 'remote' }) }, stitching(4)],
  },
  {
    id: 'jit',
    title: 'Under graphql-jit, replies canned',
    metrics: ['ms'],
    schedule: EXECUTED,
    isGuard: true,
    contestants: [
      { name: OURS, start: executed({ schema: 'remote', executor: 'jit' }) },
      stitching(12),
    ],
  },
  {
    id: 'delegated',
    title: 'Upstreams with a transform',
    metrics: ['ms'],
    schedule: EXECUTED,
    isGuard: true,
    contestants: [
      { name: OURS, start: executed({ schema: 'delegated' }) },
      stitching(1, { schema: 'stitchingRenamed' }),
    ],
  },
  {
    id: 'no-join',
    title: 'A query with no join',
    metrics: ['ms'],
    schedule: SHARED_SCHEDULE,
    isGuard: true,
    contestants: [
      { name: OURS, start: executed({ schema: 'withModule' }, SHARED) },
      {
        name: 'The app without it',
        start: executed({ schema: 'withoutModule' }, SHARED),
        target: { atMost: 1.05 },
      },
    ],
  },
  {
    id: 'startup',
    title: "Start-up with 200 joins on GitHub's schema",
    metrics: ['ms'],
    schedule: { warmUp: 0, rounds: 5, turn: 0 },
    isQueryless: true,
    isGuard: true,
    contestants: [
      { name: OURS, start: started({ withJoins: true }) },
      { name: 'The schema alone', start: started({ withJoins: false }), target: { atMost: 3 } },
    ],
  },
];
