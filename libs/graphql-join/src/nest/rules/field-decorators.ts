import { SerializeOptions } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import type { Module } from '@nestjs/core/injector/module.js';
import { isInterfaceType, isObjectType } from 'graphql';
import type { GuardRootField, Resolver, Upstream } from '../../engine/fetch/upstream.js';
import { operationOf, rootNamesOf } from '../../engine/resolvers/rebuild-schema.js';
import { optionError } from '../../language/join-config-error.js';
import { isRootType } from '../../language/value-path.js';
import { throwIfAny } from '../../schema/expectations.js';
import {
  checkFieldName,
  coordinateOf,
  fieldsNamed,
  splitCoordinate,
  type FieldName,
} from '../../schema/field-names.js';
import type { Gateway } from '../../schema/host.js';
import type { JoinedEndpoint } from '../endpoints.js';
import type { AddedField } from '../fields/added-fields.js';
import { guardsByUpstream } from '../graphql-join.options.js';
import { type Enhancer, EnhancerBuilder, enhancersOn } from './enhancers.js';
import type { FieldRules } from './field-rules.js';
import { Handler, checkDecorator } from './handler.js';
import { findMutationTypes } from './mutation-types.js';
import type { Pipelines } from './pipelines.js';

/** One key of a `decorators` option. */
interface Entry {
  readonly key: string;
  readonly decorators: readonly MethodDecorator[];
  /** The `forRoot` or `forFeature` that has it. */
  readonly module: Module;
}

interface Decorated {
  readonly handler: Handler;
  readonly enhancers: readonly Enhancer[];
}

// A remote reply holds no classes, and its keys are the client's aliases and the gateway's own.
const KEEP_REPLY_WHOLE = SerializeOptions({
  strategy: 'exposeAll',
  excludePrefixes: undefined,
  excludeExtraneousValues: false,
  type: undefined,
});

/** The `decorators` of one endpoint, and the `guards` of its upstreams. */
export class FieldDecorators {
  readonly warnings: string[] = [];
  private readonly builders = new Map<Module, EnhancerBuilder>();
  private readonly upstreamGuards = new Map<string, readonly Enhancer[]>();
  private readonly onRootFields = new Map<string, Decorated>();
  private gateway?: Gateway;

  constructor(
    private readonly endpoint: JoinedEndpoint,
    private readonly modules: ModulesContainer,
    private readonly pipelines: Pipelines,
  ) {}

  /** Comes first, so that a guard that cannot be built is reported without waiting for upstreams. */
  async buildUpstreamGuards(): Promise<void> {
    const { options, joinModule } = this.endpoint;
    for (const [name, guards] of guardsByUpstream(options)) {
      const enhancers = guards.map((value): Enhancer => ({ kind: 'guard', value }));
      const built = await this.builderOf(joinModule).build(enhancers, `upstream "${name}"`);
      this.upstreamGuards.set(name, built);
    }
  }

  readonly guard: GuardRootField = ({ upstream, operation, field }, resolver) => {
    if (!this.gateway) throw new Error(`"${field}" was called before its decorators were applied.`);
    const { wholeSchema, upstreams } = this.gateway;
    const { handler, enhancers } = this.onRootFields.get(
      `${wholeSchema.getRootType(operation)?.name}.${field}`,
    ) ?? {
      handler: newHandler(field, upstreams.upstreamOfRootField(operation, field).kind),
      enhancers: [],
    };
    handler.resolver = resolver;
    const guards = this.upstreamGuards.get(upstream) ?? [];
    return this.pipelines.withGlobals(handler, [...guards, ...enhancers]);
  };

  async apply(gateway: Gateway, rules: FieldRules, added: readonly AddedField[]): Promise<void> {
    const byField = this.entriesByField(gateway);
    const { schema } = gateway.checked;
    const mutationTypes = byField.size > 0 ? findMutationTypes(gateway.schema) : undefined;
    for (const { coordinate, needsGlobals } of added) {
      if (needsGlobals) byField.set(coordinate, byField.get(coordinate) ?? []);
    }

    for (const [coordinate, entries] of byField) {
      const field = splitCoordinate(coordinate);
      const rootOwner = rootOwnerOf(gateway, field);
      const { kind } = rootOwner ?? gateway.upstreams.upstreamOfType(field.typeName) ?? {};
      const addedField = added.find((each) => each.coordinate === coordinate);
      const handler = newHandler(field.fieldName, addedField ? undefined : kind);
      const enhancers = await this.decorate(handler, entries);
      if (rootOwner) {
        this.onRootFields.set(coordinate, { handler, enhancers });
        continue;
      }
      const below = !addedField && kind === 'remote' && mutationTypes?.get(field.typeName);
      if (below && below.isNamespace) throw tooLate(coordinate, below.rootField);
      if (below && !byField.has(below.rootField)) {
        this.warnings.push(mayBeTooLate(coordinate, below.rootField));
      }

      const { needsGlobals: hasGlobals, method } = addedField ?? {};
      if (entries.length > 0) await method?.shareMetadata(handler);
      if (!hasGlobals && enhancers.length === 0 && !handler.isWrapped) {
        // `Query.*` has given its metadata to the root field that a join on `Query` calls.
        const isOnItsCall =
          isRootType(schema, schema.getType(field.typeName)) &&
          entries.every(({ key }) => key.endsWith('.*'));
        if (isOnItsCall || method?.isGuarded) continue;
        throw onlyMetadata(coordinate);
      }
      rules.wrap(coordinate, (resolver): Resolver => {
        handler.resolver = resolver;
        return this.pipelines[hasGlobals ? 'withGlobals' : 'withOnly'](handler, enhancers);
      });
    }
    this.gateway = gateway;
  }

  private entriesByField(gateway: Gateway): Map<string, Entry[]> {
    const { checked } = gateway;
    const entries = this.endpoint.decorators.flatMap(({ module, byField }) =>
      Object.entries(byField).map(([key, decorators]): Entry => ({ key, decorators, module })),
    );
    throwIfAny(entries.flatMap(({ key }) => checkFieldName(checked, 'decorators', key) ?? []));
    // Every upstream but the app's own schema has a `guard`.
    const isOwnRootField = (field: FieldName): boolean => {
      const owner = rootOwnerOf(gateway, field);
      return owner !== undefined && !owner.guard;
    };
    // The widest key goes first, so that a field's own metadata replaces its.
    const rank = ({ key }: Entry): number =>
      (key.endsWith('.*') ? 0 : 2) +
      (isInterfaceType(checked.schema.getType(splitCoordinate(key).typeName)) ? 0 : 1);

    const byField = new Map<string, Entry[]>();
    for (const entry of entries.toSorted((a, b) => rank(a) - rank(b))) {
      entry.decorators.forEach((each, index) =>
        checkDecorator(each, `decorators.${entry.key}[${index}]`),
      );
      const fields = fieldsNamed(checked, entry.key).filter((field) => !isOwnRootField(field));
      if (fields.length === 0) {
        throw optionError(
          `"decorators" has "${entry.key}", which only the app's own resolvers serve. Put the decorators on their methods.`,
        );
      }
      if (entry.decorators.length === 0) continue;
      for (const field of fields.filter(({ typeName }) =>
        isObjectType(checked.schema.getType(typeName)),
      )) {
        const coordinate = coordinateOf(field);
        byField.set(coordinate, [...(byField.get(coordinate) ?? []), entry]);
      }
    }
    return byField;
  }

  /** Gives the enhancers that the entries put on the handler, each built where its entry is. */
  private async decorate(handler: Handler, entries: readonly Entry[]): Promise<Enhancer[]> {
    const built: Enhancer[] = [];
    for (const { key, decorators, module } of entries) {
      const before = enhancersOn(handler.method);
      for (const decorator of decorators) handler.decorate(decorator);
      const added = enhancersOn(handler.method).filter(
        ({ kind, value }) => !before.some((each) => each.kind === kind && each.value === value),
      );
      built.push(...(await this.builderOf(module).build(added, `"${key}"`)));
    }
    return built;
  }

  private builderOf(module: Module): EnhancerBuilder {
    const builder = this.builders.get(module) ?? new EnhancerBuilder(this.modules, module);
    this.builders.set(module, builder);
    return builder;
  }
}

function newHandler(fieldName: string, kind: Upstream['kind'] | undefined): Handler {
  const handler = new Handler(fieldName);
  if (kind === 'remote') handler.decorate(KEEP_REPLY_WHOLE);
  return handler;
}

/** The upstream that has a field, if it is a root field. */
function rootOwnerOf({ checked, upstreams }: Gateway, field: FieldName): Upstream | undefined {
  const operation = operationOf(rootNamesOf(checked.schema), field.typeName);
  return operation && !checked.declarations.has(coordinateOf(field))
    ? upstreams.upstreamOfRootField(operation, field.fieldName)
    : undefined;
}

function tooLate(coordinate: string, rootField: string): Error {
  return optionError(
    `"decorators" cannot guard "${coordinate}", which is a mutation in a namespace: the upstream ` +
      `would run it with "${rootField}", before any rule of its own. Put the guard on ` +
      `"${rootField}", where getInfo() tells what the client selected, or hide the field.`,
  );
}

function mayBeTooLate(coordinate: string, rootField: string): string {
  return (
    `"decorators" can withhold the value of "${coordinate}", but the upstream has run it with ` +
    `"${rootField}" by then. If it changes data, put the guard on "${rootField}". Any decorator ` +
    'there ends this warning.'
  );
}

function onlyMetadata(coordinate: string): Error {
  return optionError(
    `"decorators" gives "${coordinate}" only metadata, which nothing would read: global guards ` +
      "run on upstreams' root fields only. Add the guard that reads it, as in UseGuards(RolesGuard), " +
      'or put it on the root field that a join calls.',
  );
}
