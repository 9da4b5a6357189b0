import { MAX_SOURCE_BYTES, MAX_TEXT_LENGTH, inMebibytes } from '../limits.js';

const WRITE_CONSTANT = 'Write it as a literal or a const.';

/** Why a value cannot be known without running code, and what would make it known. */
export const REASONS = {
  computed: `this is computed when the app runs. ${WRITE_CONSTANT}`,
  call: `this is the result of a call, and no code is run here. ${WRITE_CONSTANT}`,
  condition: 'this depends on a condition. Give it one value.',
  circular: `this is defined through itself. ${WRITE_CONSTANT}`,
  tooLong: `this is longer than ${MAX_TEXT_LENGTH} characters. Split it up.`,
  mutable: (name: string) => `"${name}" may be assigned again. Declare it with const.`,
  changed: (name: string) => `this changes "${name}" when the app runs. Write it into the literal.`,
  mutableProperty: (name: string) =>
    `"${name}" may be assigned again. Make it readonly, and give it its value where it is declared.`,
  parameter: (name: string) =>
    `"${name}" is a parameter, whose value comes when the app runs. Move the text to a const, and use that here.`,
  noMember: (name: string) => `"${name}" is not there. Check its spelling.`,
  noExport: (name: string, specifier: string) =>
    `"${specifier}" does not export "${name}". Correct the import.`,
  global: (name: string) =>
    `"${name}" is not declared in this file. Import it, or write the value as a literal or a const.`,
  installed: (specifier: string) =>
    `this comes from the package "${specifier}", whose source is not in the workspace. Check that package by itself.`,
  unresolved: (specifier: string) =>
    `"${specifier}" cannot be found. Correct the import, or add it to "paths" in tsconfig.json.`,
  tooLarge: (path: string) =>
    `${path} is larger than ${inMebibytes(MAX_SOURCE_BYTES)}. Move this text to a file of its own.`,
  noFile: (path: string) => `there is no file at ${path}. Correct the path.`,
  wrongKind: (wanted: string) => `this is not ${wanted}, so start-up will refuse it.`,
  noFactory: (method: string) =>
    `no function that gives the options is in sight. Give useFactory a function, or useClass or useExisting a class with a ${method} method.`,
  baseClass:
    'this class is no GraphQL type, so the join is checked at start-up, on each @ObjectType that extends it.',
  notDecorator: (name: string) =>
    `${name} is called in code, so the field that it decorates is unknown. Write @${name}(…) on the class member itself.`,
  foreignDecorator: (name: string, why: string) => `this may be the library's @${name}, but ${why}`,
  notType: 'this type has no name that can be read here. Write the type as SDL.',
} as const;
