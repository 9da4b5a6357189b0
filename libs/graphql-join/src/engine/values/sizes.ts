import { isArray, isObject } from './objects.js';

/** A value takes about as much memory as this many characters of a string. */
const CHARACTERS_PER_VALUE = 40;

/** About how much memory a reply's JSON takes, counted in values. */
export function weightOf(json: unknown): number {
  if (typeof json === 'string') return 1 + json.length / CHARACTERS_PER_VALUE;
  if (!isObject(json)) return 1;
  let weight = 1;
  if (isArray(json)) for (const item of json) weight += weightOf(item);
  else for (const key in json) weight += weightOf(json[key]);
  return weight;
}

/** As long as any number or date is in JSON. */
const SHORT_VALUE = 26;

/** About how many bytes an argument takes in a request, with the comma after it. */
export function bytesOf(value: unknown): number {
  if (typeof value === 'string') return Buffer.byteLength(value) + 3;
  if (Number.isSafeInteger(value)) return Math.abs(Number(value)) < 1e9 ? 11 : 18;
  if (!isObject(value) || value instanceof Date) return SHORT_VALUE;
  let bytes = 3;
  if (isArray(value)) for (const item of value) bytes += bytesOf(item);
  else for (const key of Object.keys(value)) bytes += key.length + 3 + bytesOf(value[key]);
  return bytes;
}
