import type { RecordedUpstream } from '@graphql-join/language';
import { counted } from '../counted.js';
import { describeJoin } from './describe-join.js';
import type { Explanation } from './explain-query.js';
import { type Call, flattenCalls } from './plan-calls.js';

export function formatTree(explanations: readonly Explanation[]): string {
  const blocks = explanations.map((explanation) =>
    [headingOf(explanation), ...branches(explanation.calls, ''), ...explanation.notes].join('\n'),
  );
  return `${blocks.join('\n\n')}\n`;
}

function branches(calls: readonly Call[], indent: string): string[] {
  return calls.flatMap((call, index) => {
    const [fork, trunk] = index === calls.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
    const remarks = remarksOn(call).join('; ');
    const line = `${call.level}. ${call.path} → ${call.rootField}${remarks && ` (${remarks})`}`;
    return [indent + fork + line, ...branches(call.next, indent + trunk)];
  });
}

/** One diagram, with a box for each operation. Labels hold only GraphQL names and our own words. */
export function formatMermaid(explanations: readonly Explanation[]): string {
  const calls = explanations.flatMap((explanation) => flattenCalls(explanation.calls));
  const idOf = (call: Call): string => `call${calls.indexOf(call) + 1}`;
  const linesOf = (call: Call): string[] => {
    const label = [`${call.level}. ${call.path} → ${call.rootField}`, ...remarksOn(call)];
    return [
      `${idOf(call)}["${label.join('<br>')}"]${call.isUnbatched ? ':::unbatched' : ''}`,
      ...call.needs.map((search) => `${idOf(search)} -.-> ${idOf(call)}`),
      ...call.next.map((next) => `${idOf(call)} --> ${idOf(next)}`),
    ];
  };
  const boxes = explanations.flatMap((explanation, index) => [
    `subgraph operation${index + 1}["${headingOf(explanation)}"]`,
    '  direction TB',
    ...flattenCalls(explanation.calls)
      .flatMap(linesOf)
      .map((line) => `  ${line}`),
    ...explanation.notes.map((note) => `  %% ${note}`),
    'end',
  ]);
  if (calls.some(({ isUnbatched }) => isUnbatched)) {
    boxes.push('classDef unbatched stroke:#d33,stroke-width:2px,stroke-dasharray:4');
  }
  return `${['flowchart TB', ...boxes].join('\n  ')}\n`;
}

function headingOf({ title, calls, isComplete }: Explanation): string {
  const all = flattenCalls(calls);
  if (all.length === 0 && isComplete) return `${title}: no upstream call`;
  const levels = Math.max(0, ...all.map(({ level }) => level));
  const marked = Object.entries({
    unbatched: all.filter(({ isUnbatched }) => isUnbatched).length,
    'sent with another': all.filter(({ sentWith }) => sentWith).length,
    paged: all.filter(({ isPaged }) => isPaged).length,
  }).flatMap(([mark, count]) => (count > 0 ? [`${count} ${mark}`] : []));
  const size = `${counted(all.length, 'call')} in ${counted(levels, 'level')}`;
  return `${title}: ${isComplete ? '' : 'at least '}${[size, ...marked].join(', ')}`;
}

/** An upstream's name is any text, which could end a label or steer a terminal. */
function nameOf({ name }: RecordedUpstream): string {
  return name.replace(/[^\p{L}\p{N} _./@-]/gu, '?');
}

function remarksOn({ join, upstream, sentWith, onlyFor, isSearch, isUnbatched }: Call): string[] {
  return [
    isSearch ? `filter ${join?.coordinate}` : join?.coordinate,
    upstream && `from ${nameOf(upstream)}`,
    sentWith && `sent with ${sentWith}`,
    onlyFor && `only for ${onlyFor.join(', ')}`,
    isUnbatched && 'unbatched: a look-up for each parent',
    ...(join ? describeJoin(join) : []),
  ].filter((remark) => typeof remark === 'string');
}
