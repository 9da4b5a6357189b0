import { DEFAULT_LIMITS, type EngineSettings } from '../engine/settings.js';
import { optionError } from '../language/join-config-error.js';
import type { ServerConnection } from '../upstreams/transport/server-connection.js';
import { checkOptions } from './check-options.js';
import { directCaller } from './direct-caller.js';
import type { Gateway, Host } from './host.js';
import { addJoins } from './join-upstreams.js';
import { mergeUpstreams } from './merge.js';
import { OWN_SCHEMA, type JoinOptions } from './options.js';
import { prefixSource } from './prefix/prefix-source.js';
import { recordUpstreams } from './record-upstreams.js';
import { writeSchemaFile } from './schema-file.js';
import { openSource, type Source } from './sources.js';

/** From options to a schema: connect to the upstreams, merge them, and add the joins. */
export async function buildGateway(options: JoinOptions, host: Host): Promise<Gateway> {
  checkOptions(options, host);
  const { upstreams = {}, variables = {}, limits = {}, onSubquery, schemaFile, hide } = options;
  const givenLimits = Object.entries(limits).filter(([, value]) => value !== undefined);
  const settings: EngineSettings = {
    limits: { ...DEFAULT_LIMITS, ...Object.fromEntries(givenLimits) },
    variables,
    onSubquery,
    log: host.log,
    hasRule: host.hasRule,
  };
  const warn = options.onWarning ?? host.warn;
  const connections: ServerConnection[] = [];
  const close = async (): Promise<void> => {
    await Promise.all(connections.map((connection) => connection.close()));
  };

  try {
    const context = { settings, connections, warn, tools: options.graphqlTools };
    const opened = await Promise.all(
      Object.entries(upstreams).map(async ([name, upstream]) => ({
        upstream,
        source: await openSource(name, upstream, context),
      })),
    );
    const sources = opened.map(({ source, upstream }): Source => ({
      ...prefixSource(source, upstream.prefix),
      guard: host.guard,
    }));
    if (host.ownSchema) sources.unshift({ name: OWN_SCHEMA, schema: host.ownSchema, isOwn: true });
    if (sources.length === 0) {
      throw optionError(
        'There is no schema to join. Add one to "upstreams", like { library: { url } }.',
      );
    }

    const merged = mergeUpstreams(sources);
    if (schemaFile) {
      await writeSchemaFile(schemaFile, merged.schema, warn, recordUpstreams(merged, upstreams));
    }
    const definitions = [
      options,
      ...(host.definitions ?? []),
      ...(host.definitionsOn?.(merged.schema) ?? []),
    ];
    const expose = Object.fromEntries(
      Object.entries(upstreams).flatMap(([name, { expose }]) => (expose ? [[name, expose]] : [])),
    );
    const joined = addJoins(merged, { definitions, settings, warn, hide, expose });
    const callers = opened.map(({ source, upstream }) => directCaller(source, upstream));
    return { ...joined, callers, close };
  } catch (error) {
    await close();
    throw error;
  }
}
