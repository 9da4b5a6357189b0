// What the editor and the CLI use of this layer, as `@graphql-join/schema`. None of it does I/O.
export { checkFieldName, fieldNames } from './field-names.js';
export { prefixSchema } from './prefix/prefix-schema.js';
export { printSdl } from './print-sdl.js';
export { clientSchema } from './visibility/client-schema.js';
export { checkVisibility } from './visibility/hidden-fields.js';
