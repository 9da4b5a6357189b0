import { Logger } from '@nestjs/common';
import type { SubqueryEvent } from 'nestjs-graphql-join';

const logger = new Logger('Upstream');

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

/** Logs one line for each upstream call, so that you can watch the batching. */
export function logSubquery(event: SubqueryEvent): void {
  const { upstream, field, join, keyCount, rowCount, durationMs, errors } = event;
  const cause = join ? ` for ${join} with ${count(keyCount, 'key')}` : '';
  const line = `${upstream}.${field}${cause}: ${count(rowCount, 'row')} in ${Math.round(durationMs)} ms`;

  if (errors.length === 0) logger.log(line);
  else logger.warn(`${line}, ${count(errors.length, 'error')}: ${errors[0]?.message}`);
}
