import { Stream } from 'node:stream';
import { stacklessError } from '../engine/values/error-codes.js';
import { isPromise } from '../engine/values/maybe-promise.js';
import { isArray, isObject, isPlainObject } from '../engine/values/objects.js';

/** As JSON a file is `{}`, which an upstream may well accept. */
export function refuseFiles(upstream: string, value: unknown): void {
  if (!hasFile(value)) return;
  throw stacklessError(
    `Upstream "${upstream}" cannot be sent a file. Upload it there directly, or through a resolver of the app's own.`,
    { extensions: { code: 'BAD_USER_INPUT', upstream } },
  );
}

/** graphql-upload gives a promise or an object that holds one, and Yoga gives a `File`. */
function hasFile(value: unknown): boolean {
  if (!isObject(value)) return false;
  if (isArray(value)) return value.some(hasFile);
  const isFile =
    isPromise(value) ||
    isPromise(value.promise) ||
    value instanceof Stream ||
    ArrayBuffer.isView(value) ||
    typeof value.createReadStream === 'function' ||
    typeof value.arrayBuffer === 'function';
  return isFile || (isPlainObject(value) && Object.values(value).some(hasFile));
}
