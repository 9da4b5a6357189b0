import { Field, ID, Int, ObjectType } from '@nestjs/graphql';
import { Join } from 'nestjs-graphql-join';

@ObjectType()
export class Review {
  @Field(() => ID)
  bookId!: string;

  @Field(() => Int, { description: 'From 1 to 5.' })
  stars!: number;

  @Field()
  text!: string;

  @Join('Book', `books(ids: $bookId) { bookId: id }`)
  book?: unknown;
}
