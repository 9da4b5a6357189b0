import type { GraphQLSchema } from 'graphql';

// The record ends a schema file, as comments, so that the file stays plain SDL:
//
//   # From upstream "library" (remote, transactional):
//   #   Query.books
//   #   Book

export interface RecordedUpstream {
  readonly name: string;
  /** It is sent requests. The other kind is a schema whose resolvers the gateway calls. */
  readonly isRemote: boolean;
  readonly isTransactional: boolean;
}

/** The upstream of each type (`Book`) and root field (`Query.books`). */
export type UpstreamRecord = ReadonlyMap<string, RecordedUpstream>;

const HEADING = /^# From upstream ("(?:[^"\\]|\\.)*") \(([a-z, -]+)\):$/;
const ENTRY = /^#\s+(\w+(?:\.\w+)?)$/;

export function printUpstreamRecord(record: UpstreamRecord): string {
  const blocks = new Map<string, string>();
  for (const [coordinate, { name, isRemote, isTransactional }] of record) {
    const traits = `${isRemote ? 'remote' : 'in-process'}${isTransactional ? ', transactional' : ''}`;
    const above = blocks.get(name) ?? `\n# From upstream ${JSON.stringify(name)} (${traits}):\n`;
    blocks.set(name, `${above}#   ${coordinate}\n`);
  }
  return [...blocks.values()].join('');
}

/** Gives the schema the record that ends its SDL, for `upstreamRecordOf`. */
export function withUpstreamRecord(schema: GraphQLSchema, sdl: string): GraphQLSchema {
  records.set(schema, readUpstreamRecord(sdl));
  return schema;
}

/** Empty for a schema that came without one. */
export function upstreamRecordOf(schema: GraphQLSchema): UpstreamRecord {
  return records.get(schema) ?? new Map();
}

const records = new WeakMap<GraphQLSchema, UpstreamRecord>();

function readUpstreamRecord(sdl: string): UpstreamRecord {
  const record = new Map<string, RecordedUpstream>();
  const lines = sdl.split(/\r\n?|\n/).map((line) => line.trim());
  // Further up, a line that looks like a comment may be part of an upstream's description.
  const start = lines.findLastIndex((line) => line !== '' && !line.startsWith('#')) + 1;
  let upstream: RecordedUpstream | undefined;
  for (const line of lines.slice(start)) {
    const [, coordinate] = ENTRY.exec(line) ?? [];
    if (!coordinate) upstream = readHeading(line);
    else if (upstream) record.set(coordinate, upstream);
  }
  return record;
}

function readHeading(line: string): RecordedUpstream | undefined {
  const [, quoted = '', traits = ''] = HEADING.exec(line) ?? [];
  try {
    return {
      name: String(JSON.parse(quoted)),
      isRemote: traits.includes('remote'),
      isTransactional: traits.includes('transactional'),
    };
  } catch {
    // Somebody's own comment.
    return undefined;
  }
}
