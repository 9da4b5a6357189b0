import { addJoinFields } from '@graphql-join/engine';
import { upstreamRecordOf, type UpstreamRecord } from '@graphql-join/language';
import { clientSchema } from '@graphql-join/schema';
import type { GraphQLSchema } from 'graphql';
import type { Config } from '../../language-server/src/project/check-sites.js';

/** What clients see of a configuration. */
export interface ClientView {
  readonly schema: GraphQLSchema;
  readonly upstreams: UpstreamRecord;
  /** Why the schema may have fields that clients do not get, and the remedy. */
  readonly fault?: string;
}

export function clientViewOf(config: Config): ClientView {
  const { checked, hide, expose } = config;
  const upstreams = upstreamRecordOf(config.schema);
  const schema = clientSchema(addJoinFields(checked), checked, {
    hide,
    expose: Object.fromEntries(expose),
    upstreamOf: (operation, field) =>
      upstreams.get(`${checked.schema.getRootType(operation)?.name}.${field}`)?.name,
  });
  return { schema, upstreams, fault: faultOf(config, upstreams) };
}

function faultOf(
  { sites, expose, isServed }: Config,
  upstreams: UpstreamRecord,
): string | undefined {
  if (isServed) return undefined;
  const gap = sites
    .flatMap(({ gaps }) => gaps)
    .find((each) => (each.in === 'hide' || each.in === 'expose') && !each.isPossibility);
  if (gap) {
    return `"${gap.in}" cannot be known without running code. Write it as a literal or a constant.`;
  }
  const recorded = [...upstreams.values()].map(({ name }) => name);
  const unknown = [...expose.keys()].find((name) => !recorded.includes(name));
  if (unknown === undefined) return undefined;
  return (
    `"expose" cannot be applied, as the schema does not say which root fields are from ` +
    `"${unknown}". Set the schemaFile option, and start the app once to write the file.`
  );
}
