import {
  getNamedType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  type FieldNode,
} from 'graphql';
import type { JoinConfig, JoinEntry } from '../config.js';
import type { Diagnostic, Fix } from '../diagnostic.js';
import { inputTypeNames } from '../filter/declare-filters.js';
import { Reporter, insertAt } from '../reporter.js';
import { fieldsOf, parentTypeNames } from '../value-path.js';

interface EntryContext {
  readonly config: JoinConfig;
  readonly index: number;
  readonly node: FieldNode | undefined;
  /** The index of the first join for each `Type.field`. */
  readonly written: ReadonlyMap<string, number>;
  /** The join fields and the filter fields. */
  readonly declarations: ReadonlyMap<string, unknown>;
  readonly complete: boolean;
}

/** Each join or filter is the only one for a field that `typeDefs` declares, on a type of the upstreams. */
export function joinedFieldDeclared(context: EntryContext, diagnostics: Diagnostic[]): void {
  const { config, index, written, declarations, complete } = context;
  const entry = config.joins[index];
  if (!entry) return;
  const { typeName, fieldName } = entry;
  const coordinate = `${typeName}.${fieldName}`;
  const type = config.schema.getType(typeName);
  const reporter = new Reporter(diagnostics, { in: 'fieldKey', index }, coordinate);
  const at = { start: 0, end: fieldName.length };
  const isInput = isInputObjectType(type);
  const hasFilter = context.node?.directives?.some(({ name }) => name.value === 'filter');
  const what = isInput ? 'filter' : 'join';

  if (!isObjectType(type) && !isInterfaceType(type) && !isInput) {
    new Reporter(diagnostics, { in: 'typeKey', index }, coordinate).reportUnknown('unknown-type', {
      at: { start: 0, end: typeName.length },
      name: typeName,
      known: (hasFilter ? inputTypeNames : parentTypeNames)(config.schema),
      message: `No upstream has an ${hasFilter ? 'input type' : 'object type or interface'} "${typeName}".`,
    });
  } else if (written.get(coordinate) !== index) {
    reporter.report('duplicate-join', at, `"${coordinate}" has two ${what}s. Remove one.`);
  } else if (declarations.has(coordinate) || !complete) {
    return;
  } else if (type.getFields()[fieldName]) {
    const message = `"${coordinate}" is a field of an upstream. Give the ${what} another name, and declare that in "typeDefs".`;
    reporter.report('undeclared-field', at, message);
  } else {
    const unjoined = [...declarations.keys()]
      .filter((each) => each.startsWith(`${typeName}.`) && !written.has(each))
      .map((each) => each.slice(typeName.length + 1));
    reporter.reportUnknown('undeclared-field', {
      at,
      name: fieldName,
      known: unjoined,
      message: `"${coordinate}" has a ${what} but is not declared in "typeDefs".`,
      remedy: `Add "extend ${isInput ? 'input' : isObjectType(type) ? 'type' : 'interface'} ${typeName} { ${fieldName}: … }".`,
      otherFixes: isObjectType(type) ? declareFixes(context, entry) : [],
    });
  }
}

/** The join does not say whether its field is a list, so both are offered. */
function declareFixes({ config, node }: EntryContext, { typeName, fieldName }: JoinEntry): Fix[] {
  const [typeDefs] = config.typeDefs;
  const rootField = node && fieldsOf(config.schema.getQueryType())[node.name.value];
  if (typeDefs === undefined || !rootField) return [];
  const { name } = getNamedType(rootField.type);
  return [name, `[${name}!]!`].map((type) => {
    const field = `${fieldName}: ${type}`;
    const fix = insertAt(0, `extend type ${typeName} { ${field} } `, `Declare "${field}"`);
    return { ...fix, location: { in: 'typeDefs', index: 0 } };
  });
}
