import { memoize2 } from '@graphql-tools/utils';
import { doTypesOverlap, isObjectType } from 'graphql';
import { isRootType } from '../../language/value-path.js';
import { perType } from '../match/field-readers.js';
import type { FieldPlan, OperationPlan } from '../plan/operation-plan.js';

/** What the response shows of a row of one type. */
export interface RowShape {
  /** Every response key in order, with the type's name as the value that `__typename` keeps. */
  readonly template: Readonly<Record<string, unknown>>;
  readonly fields: readonly FieldPlan[];
}

/** For each type below a field. Null for rows that only the executor can build. */
export const shapesOf = memoize2((operation: OperationPlan, parent: FieldPlan) =>
  perType((typeName): RowShape | null => {
    const { schema, selections } = operation;
    const type = schema.getType(typeName);
    // The fields of a root type have guards to pass.
    if (!isObjectType(type) || isRootType(schema, type)) return null;
    const selected = selections.collect(parent.nodes, (on) => doTypesOverlap(schema, on, type));
    if (selected.has('__proto__')) return null;

    const template: Record<string, unknown> = {};
    const fields: FieldPlan[] = [];
    for (const [key, nodes] of selected) {
      template[key] = typeName;
      if (nodes[0]?.name.value === '__typename') continue;
      const plan = operation.field(typeName, nodes);
      if (!plan) return null;
      fields.push(plan);
    }
    return { template, fields };
  }),
);
