import { isRecord, mapValues } from '../engine/values/objects.js';
import { suggestName } from '../language/reporter.js';
import { UPSTREAM_FORMS } from './check-options.js';
import { anObject, mapOf, throwIfAny } from './expectations.js';
import type { JoinOptions, UpstreamOptions } from './options.js';

/** An override with a misspelt name would leave a test calling the real upstream. */
export function checkOverrides(overrides: unknown, upstreams: readonly string[]): void {
  throwIfAny(mapOf(anObject)(overrides, 'UPSTREAM_OVERRIDES'));
  throwIfAny(
    Object.keys(overrides ?? {})
      .filter((name) => !upstreams.includes(name))
      .map((name) => `There is no upstream "${name}" to override.${suggestName(name, upstreams)}`),
  );
}

/**
 * The options with some upstreams' data coming from elsewhere. Each keeps those of its settings that
 * its new form can have. The result is yet to be checked.
 */
export function withOverrides(options: JoinOptions, overrides: unknown): JoinOptions {
  const { upstreams } = options;
  if (
    !isRecord(overrides) ||
    !upstreams ||
    !Object.keys(overrides).some((name) => name in upstreams)
  )
    return options;
  return {
    ...options,
    upstreams: mapValues(upstreams, (upstream, name) => overridden(upstream, overrides[name])),
    // A mock may have only a part of the schema, and the file is usually committed.
    schemaFile: undefined,
  };
}

function overridden(upstream: UpstreamOptions, override: unknown): UpstreamOptions {
  if (!isRecord(override)) return upstream;
  const form = Object.entries(UPSTREAM_FORMS).find(([name]) => name in override)?.[1];
  const isOfOtherForm = (key: string): boolean =>
    form !== undefined &&
    !(key in form) &&
    Object.values(UPSTREAM_FORMS).some((each) => key in each);
  const kept = Object.entries(upstream ?? {}).filter(([key]) => !isOfOtherForm(key));
  // `checkOptions` sees it next.
  return { ...Object.fromEntries(kept), ...override } as unknown as UpstreamOptions;
}
