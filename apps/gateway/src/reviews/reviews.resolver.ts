import { BadRequestException } from '@nestjs/common';
import { Args, ID, Int, Mutation, Query, Resolver, Subscription } from '@nestjs/graphql';
import { PubSub } from 'graphql-subscriptions';
import { Review } from './review.model.js';

/** An ordinary resolver: it knows nothing of books or joins. Reviews are kept in memory. */
@Resolver(() => Review)
export class ReviewsResolver {
  private readonly events = new PubSub();
  private readonly stored: Review[] = [
    { bookId: 'frankenstein', stars: 5, text: 'The creature has all the best lines.' },
    { bookId: 'moby-dick', stars: 4, text: 'More about rope than expected.' },
    { bookId: 'moby-dick', stars: 5, text: 'Worth the voyage.' },
  ];

  @Query(() => [Review])
  reviews(
    @Args('bookIds', { type: () => [ID], nullable: true }) bookIds?: string[] | null,
  ): Review[] {
    return this.stored.filter(({ bookId }) => !bookIds || bookIds.includes(bookId));
  }

  @Mutation(() => Review)
  async addReview(
    @Args('bookId', { type: () => ID }) bookId: string,
    @Args('stars', { type: () => Int }) stars: number,
    @Args('text') text: string,
  ): Promise<Review> {
    if (stars < 1 || stars > 5) {
      throw new BadRequestException(`stars must be from 1 to 5, but got ${stars}.`);
    }
    const review = { bookId, stars, text };
    this.stored.push(review);
    await this.events.publish('reviewAdded', { reviewAdded: review });
    return review;
  }

  @Subscription(() => Review)
  reviewAdded(): AsyncIterable<unknown> {
    return this.events.asyncIterableIterator('reviewAdded');
  }
}
