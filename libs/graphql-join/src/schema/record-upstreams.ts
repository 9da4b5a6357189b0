import { isIntrospectionType, isSpecifiedScalarType } from 'graphql';
import type { MergedUpstreams } from '../engine/fetch/graph.js';
import type { Upstream } from '../engine/fetch/upstream.js';
import { OPERATIONS } from '../engine/resolvers/rebuild-schema.js';
import { printUpstreamRecord, type RecordedUpstream } from '../language/upstream-record.js';
import type { UpstreamOptions } from './options.js';

/** The comments that end a `schemaFile`, and say which upstream each type and root field is from. */
export function recordUpstreams(
  merged: MergedUpstreams,
  options: Readonly<Record<string, UpstreamOptions>>,
): string {
  const record = new Map<string, RecordedUpstream>();
  function add(coordinate: string, { name, kind }: Upstream): void {
    const given = options[name] ?? {};
    const isTransactional = 'transactional' in given && given.transactional === true;
    record.set(coordinate, { name, isRemote: kind === 'remote', isTransactional });
  }

  for (const operation of OPERATIONS) {
    const root = merged.schema.getRootType(operation);
    if (!root) continue;
    for (const field of Object.keys(root.getFields())) {
      add(`${root.name}.${field}`, merged.upstreamOfRootField(operation, field));
    }
  }
  for (const type of Object.values(merged.schema.getTypeMap())) {
    const upstream = merged.upstreamOfType(type.name);
    if (!upstream || isIntrospectionType(type) || isSpecifiedScalarType(type)) continue;
    add(type.name, upstream);
  }
  return printUpstreamRecord(record);
}
