import { Field, Int, ObjectType, Query, Resolver } from '@nestjs/graphql';
import { Join } from 'nestjs-graphql-join';

@ObjectType()
export class Review {
  @Field(() => Int) stars!: number;
  @Field() bookId!: string;

  @Join('Book', 'getBooks(ids: $bookId) { bookId: id }')
  book?: unknown;
}

export const REVIEWS: Review[] = [
  { stars: 5, bookId: 'b1' },
  { stars: 3, bookId: 'b2' },
];

@Resolver()
export class ReviewsResolver {
  @Query(() => [Review], { nullable: true })
  reviews(): Review[] {
    return REVIEWS;
  }
}

export const REVIEWED_TITLES = {
  query: '{ reviews { book { title } } }',
  reply: { data: { reviews: [{ book: { title: 'Emma' } }, { book: { title: 'Dracula' } }] } },
};
