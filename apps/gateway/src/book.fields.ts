import { Injectable } from '@nestjs/common';
import { Parent } from '@nestjs/graphql';
import { Computed } from 'nestjs-graphql-join';

/** Adds a field to the library's Book, in the gateway's own code. */
@Injectable()
export class BookFields {
  @Computed('Book', 'String!', { selectionSet: '{ title year }' })
  label(@Parent() { title, year }: { title: string; year: number }): string {
    return `${title} (${year})`;
  }
}
