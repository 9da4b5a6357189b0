import { batchDelegateToSchema } from '@graphql-tools/batch-delegate';
import type { SubschemaConfig } from '@graphql-tools/delegate';
import { stitchSchemas } from '@graphql-tools/stitch';
import { memoize1, parseSelectionSet, type Executor } from '@graphql-tools/utils';
import {
  Kind,
  OperationTypeNode,
  buildSchema,
  type FieldNode,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import { groupBy } from '../workload/group-by.js';
import { perRelation, relationTypeDefs, type Relation } from '../workload/relations.js';
import { SERVICE_SDL, perService, type ServiceName } from '../workload/services.js';
import { renaming } from './renaming.js';

type Row = Record<string, unknown>;
type Resolver = GraphQLFieldResolver<Row, Row>;

/** Schema extensions with batch delegation, as graphql-tools' manual teaches them. */
export function stitchedSchema(
  executorOf: (name: ServiceName) => Executor,
  prefix = '',
): GraphQLSchema {
  const subschemas = perService<SubschemaConfig>((name) => ({
    schema: buildSchema(SERVICE_SDL[name]),
    executor: executorOf(name),
    ...renaming(prefix),
  }));
  return stitchSchemas({
    subschemas: Object.values(subschemas),
    typeDefs: relationTypeDefs(prefix),
    resolvers: perRelation(prefix, (relation) => ({
      selectionSet: `{ ${relation.parentKey} }`,
      resolve: (relation.isList ? toMany : toOne)(relation, subschemas[relation.service]),
    })),
  });
}

/** Matches rows by position, which is the cheapest way and is right for these services. */
function toOne({ rootField, parentKey }: Relation, schema: SubschemaConfig): Resolver {
  return (parent, _args, context, info) =>
    batchDelegateToSchema({
      schema,
      operation: OperationTypeNode.QUERY,
      fieldName: rootField,
      key: parent[parentKey],
      context,
      info,
    });
}

function toMany({ rootField, parentKey, childKey }: Relation, schema: SubschemaConfig): Resolver {
  const keySelections = parseSelectionSet(`{ ${childKey} }`).selections;
  const withKey = memoize1((field: FieldNode): SelectionSetNode => ({
    kind: Kind.SELECTION_SET,
    selections: [...(field.selectionSet?.selections ?? []), ...keySelections],
  }));
  const valuesFromResults = (rows: Row[], keys: readonly unknown[]): Row[][] => {
    const groups = groupBy(rows, (row) => row[childKey]);
    return keys.map((key) => groups.get(key) ?? []);
  };
  return (parent, _args, context, info) =>
    batchDelegateToSchema({
      schema,
      operation: OperationTypeNode.QUERY,
      fieldName: rootField,
      key: parent[parentKey],
      selectionSet: info.fieldNodes[0] && withKey(info.fieldNodes[0]),
      valuesFromResults,
      context,
      info,
    });
}
