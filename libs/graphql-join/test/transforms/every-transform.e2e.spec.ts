import * as wrap from '@graphql-tools/wrap';
import { describe, expect, it } from '@jest/globals';
import { Kind } from 'graphql';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import { definitionsOf, gatewayOf, upstreamOf, useServer } from '../conformance/harness.js';

const server = useServer();

const PORTS = ['1', '2', '3'].map((id) => ({
  id,
  name: `port ${id}`,
  place: { city: `city ${id}` },
}));
const upstream = () =>
  upstreamOf(
    `directive @old on FIELD_DEFINITION
     enum Size { S L }
     input Filter { size: Size  label: String }
     interface Named { name: String }
     type Place { city: String  land: String }
     type Port implements Named {
       id: ID!  name: String  place: Place  tag(text: String): String  code: Int @old @deprecated(reason: "No.")
     }
     type Found { port: Port  echo: String }
     type Ship { portId: ID! }
     type Unused { a: Int }
     type Query {
       ships: [Ship!]!
       port(id: ID!, filter: Filter, limit: Int): Port
       ports(ids: [ID!]!): [Port!]!
       find(id: ID!): Found
       echo(filter: Filter, limit: Int): String
     }`,
    {
      Port: { tag: ({ id }, { text }) => `${id} ${text}` },
      Query: {
        ships: () => ['2', '1', '3'].map((portId) => ({ portId })),
        port: (_, { id, ...rest }) => ({ ...PORTS[id - 1], name: `${id} ${JSON.stringify(rest)}` }),
        ports: (_, { ids }) => PORTS.filter(({ id }) => ids.includes(id)),
        find: (_, { id }) => ({ port: PORTS[id - 1] }),
        echo: (_, args) => JSON.stringify(args),
      },
    },
  ).schema;

interface Case {
  make(): any;
  /** Whether its look-ups share a request. */
  isQuick?: boolean;
  /** The look-up, with `$portId` for the key. */
  call?: string;
  selection?: string;
}

const renaming =
  (from: string, to: string) =>
  (...names: any[]) => {
    const name = names.findLast((each) => typeof each === 'string');
    return name === from ? to : name;
  };
const without = (name: string) => (_: string, field: string) => field !== name;

const CASES: Record<string, Case> = {
  ExtractField: {
    make: () => new wrap.ExtractField({ from: ['port', 'place'], to: ['find', 'port', 'place'] }),
    selection: 'id place { city }',
  },
  FilterInputObjectFields: {
    make: () => new wrap.FilterInputObjectFields(without('label')),
    isQuick: true,
  },
  FilterInterfaceFields: {
    make: () => new wrap.FilterInterfaceFields(without('code')),
    isQuick: true,
  },
  FilterObjectFieldDirectives: {
    make: () => new wrap.FilterObjectFieldDirectives(() => false),
    isQuick: true,
  },
  FilterObjectFields: { make: () => new wrap.FilterObjectFields(without('code')), isQuick: true },
  FilterRootFields: { make: () => new wrap.FilterRootFields(without('find')), isQuick: true },
  FilterTypes: { make: () => new wrap.FilterTypes(({ name }) => name !== 'Unused'), isQuick: true },
  HoistField: {
    make: () =>
      new wrap.HoistField('Query', [{ fieldName: 'find', argFilter: () => true }, 'port'], 'one'),
    call: 'one(id: $portId)',
  },
  'HoistField, below the root': {
    make: () => new wrap.HoistField('Port', ['place', 'city'], 'city'),
    selection: 'id city again: city',
  },
  MapFields: {
    make: () =>
      new wrap.MapFields(
        {},
        {
          Query: (data) => (data.port ? { ...data, port: { ...data.port, name: 'mapped' } } : data),
        },
      ),
  },
  MapLeafValues: {
    make: () =>
      new wrap.MapLeafValues(
        (type, value) => (type === 'String' ? `in ${value}` : value),
        (type, value) => (type === 'String' ? `out ${value}` : value),
      ),
    call: 'port(id: $portId, filter: { label: "a" })',
  },
  PruneSchema: { make: () => new wrap.PruneSchema(), isQuick: true },
  RemoveObjectFieldDeprecations: {
    make: () => new wrap.RemoveObjectFieldDeprecations('No.'),
    isQuick: true,
  },
  RemoveObjectFieldDirectives: {
    make: () => new wrap.RemoveObjectFieldDirectives('old'),
    isQuick: true,
  },
  RemoveObjectFieldsWithDeprecation: {
    make: () => new wrap.RemoveObjectFieldsWithDeprecation('No.'),
    isQuick: true,
  },
  RemoveObjectFieldsWithDirective: {
    make: () => new wrap.RemoveObjectFieldsWithDirective('old'),
    isQuick: true,
  },
  RenameInputObjectFields: {
    make: () => new wrap.RenameInputObjectFields(renaming('label', 'text')),
    call: 'port(id: $portId, filter: { text: "a" })',
    isQuick: true,
  },
  RenameInterfaceFields: {
    make: () => new wrap.RenameInterfaceFields((_, name) => name),
    isQuick: true,
  },
  RenameObjectFieldArguments: {
    make: () => new wrap.RenameObjectFieldArguments(renaming('id', 'key')),
    call: 'port(key: $portId)',
    isQuick: true,
  },
  RenameObjectFields: {
    make: () => new wrap.RenameObjectFields(renaming('city', 'town')),
    selection: 'id place { town }',
    isQuick: true,
  },
  RenameRootFields: {
    make: () => new wrap.RenameRootFields(renaming('port', 'harbour')),
    call: 'harbour(id: $portId)',
    isQuick: true,
  },
  RenameRootTypes: { make: () => new wrap.RenameRootTypes(() => 'Root'), isQuick: true },
  RenameTypes: {
    make: () => new wrap.RenameTypes(renaming('Place', 'Spot')),
    selection: 'place { __typename ... on Spot { city } }',
    isQuick: true,
  },
  TransformCompositeFields: {
    make: () =>
      new wrap.TransformCompositeFields(
        () => undefined,
        undefined,
        (data) => (data.port ? { ...data, port: { ...data.port, name: 'seen' } } : data),
      ),
  },
  TransformEnumValues: {
    make: () => new wrap.TransformEnumValues((_, name, value) => [name === 'S' ? 'L' : 'S', value]),
    call: 'port(id: $portId, filter: { size: S })',
  },
  TransformInputObjectFields: {
    make: () =>
      new wrap.TransformInputObjectFields((_, name, config) => [
        name === 'label' ? 'text' : name,
        config,
      ]),
    call: 'port(id: $portId, filter: { text: "a" })',
    isQuick: true,
  },
  TransformInterfaceFields: {
    make: () => new wrap.TransformInterfaceFields(() => undefined),
    isQuick: true,
  },
  TransformObjectFields: {
    make: () =>
      new wrap.TransformObjectFields(
        () => undefined,
        (_, name, node) => (name === 'port' ? { ...node, alias: undefined } : node),
      ),
  },
  TransformQuery: {
    make: () =>
      new wrap.TransformQuery({
        path: ['port'],
        queryTransformer: (selections) => selections!,
        resultTransformer: (port) => port && { ...port, name: 'changed' },
      }),
  },
  'TransformRootFields, giving a default': {
    make: () =>
      new wrap.TransformRootFields((_, __, config: any) =>
        config.args.limit
          ? {
              ...config,
              args: { ...config.args, limit: { ...config.args.limit, defaultValue: 5 } },
            }
          : undefined,
      ),
  },
  WrapFields: {
    make: () => new wrap.WrapFields('Port', ['about'], ['About'], ['place', 'tag']),
    selection: 'id about { tag(text: $text) place { city } }',
    isQuick: true,
  },
  WrapQuery: {
    make: () =>
      new wrap.WrapQuery(
        ['port', 'place'],
        (selections) => ({ kind: Kind.INLINE_FRAGMENT, selectionSet: selections }),
        (place) => place && { ...place, city: 'wrapped' },
      ),
    selection: 'id place { city }',
  },
  WrapType: {
    make: () => new wrap.WrapType('Place', 'Inner', 'inner'),
    selection: 'id place { inner { city } }',
    isQuick: true,
  },
  'one that reads the field and the arguments of its delegation': {
    make: () => ({
      transformResult: (result, { fieldName, args }) =>
        fieldName === 'port'
          ? { ...result, data: { port: { ...result.data.port, name: `#${args.id}` } } }
          : result,
    }),
  },
};

it('has a case for every transform of @graphql-tools/wrap', () => {
  const tried = Object.keys(CASES).map((name) => name.split(',')[0]);
  expect(Object.keys(wrap).filter((name) => /^[A-Z]/.test(name) && !tried.includes(name))).toEqual(
    [],
  );
});

describe.each(Object.entries(CASES))('%s', (_, { make, isQuick = false, ...query }) => {
  const { call = 'port(id: $portId)', selection = 'id name tag(text: $text)' } = query;
  const operation = (body: string) =>
    `query ($text: String = "t") { ${body} }`.replace(body.includes('$text') ? '' : /\(.*?\)/, '');
  const direct = gatewayOf(wrap.wrapSchema({ schema: upstream(), transforms: [make()] }));

  async function gateway() {
    const schema = await createJoinedSchema({
      upstreams: { sea: { ...server.serve(upstream()), transforms: [make()] } },
      onWarning: () => {},
      ...definitionsOf({
        'Ship.one: Port': `${call} @unbatched`,
        'Ship.row: Port': 'ports(ids: $portId) { portId: id }',
      }),
    });
    return gatewayOf(schema);
  }

  /** What graphql-tools gives for one root field. */
  async function directly(field: string) {
    const { data, errors } = await direct.query(operation(`it: ${field} { ${selection} }`));
    expect(errors).toBeUndefined();
    return data.it;
  }
  const lookup = (id: string) => call.replace('$portId', `"${id}"`);

  it('applies to each look-up, batch and root field as it does to a direct call', async () => {
    const ships = [];
    for (const id of ['2', '1', '3']) {
      ships.push({
        one: await directly(lookup(id)),
        row: (await directly(`ports(ids: ["${id}"])`))[0],
      });
    }
    const { query } = await gateway();
    const below = `{ ${selection} }`;
    expect(
      await query(
        operation(
          `a: ${lookup('2')} ${below} b: ${lookup('1')} ${below} ships { one ${below} row ${below} }`,
        ),
      ),
    ).toEqual({ data: { a: ships[0].one, b: ships[1].one, ships } });
    expect(server.requests).toHaveLength(isQuick ? 3 : 7);
  });
});

it('joins through the namespace that WrapType makes of Query', async () => {
  const transforms = [new wrap.WrapType('Query', 'Sea', 'sea')];
  const schema = await createJoinedSchema({
    upstreams: { sea: { ...server.serve(upstream()), transforms } },
    onWarning: () => {},
    ...definitionsOf({
      'Ship.one: Port': 'sea @unbatched { port(id: $portId) }',
      'Ship.row: Port': 'sea { ports(ids: $portId) { portId: id } }',
    }),
  });
  const result = await gatewayOf(schema).query(
    '{ a: sea { port(id: 3) { id } } sea { ships { one { id } row { id } } } }',
  );
  const ships = ['2', '1', '3'].map((id) => ({ one: { id }, row: { id } }));
  expect(result).toEqual({ data: { a: { port: { id: '3' } }, sea: { ships } } });
  expect(server.requests).toHaveLength(3);
});
