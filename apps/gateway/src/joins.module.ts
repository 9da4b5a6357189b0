import { Module, UseGuards } from '@nestjs/common';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { BookFields } from './book.fields.js';
import { logSubquery } from './log-subquery.js';
import { Services, ServicesModule } from './services/services.module.js';
import { StaffGuard } from './staff.guard.js';

@Module({
  imports: [
    GraphQLJoinModule.forRootAsync({
      imports: [ServicesModule],
      inject: [Services],
      useFactory: (services: Services) => ({
        // The app's own schema, with its reviews, is always one more upstream.
        upstreams: {
          library: { url: services.library.url },
          atlas: { url: services.atlas.url, prefix: { types: 'Atlas' } },
        },

        typeDefs: /* GraphQL */ `
          extend type Book {
            authors: [Author!]!
            language: AtlasLanguage
            sequelTo: Book
            reviews: [Review!]!
          }

          extend type Author {
            books(since: Int! = 0): [Book!]!
            country: AtlasCountry
          }

          extend input AuthorFilter {
            country: AtlasCountryFilter
          }
        `,

        // A $variable is a field of the parent, gathered from all parents into one call.
        // The selection says which rows belong to which parent: { parentField: childField }.
        resolvers: {
          Book: {
            // Many to many: a book lists its authors' ids.
            authors: `authors(ids: $authorIds) { authorIds: id }`,
            // To one, in another service.
            language: `languages(codes: $languageCode) { languageCode: code }`,
            // For an API that can look up only one id at a time. Start-up warns of the cost.
            sequelTo: `book(id: $sequelToId) @unbatched`,
            // Into this app's own resolver. The way back is the @Join in review.model.ts.
            reviews: `reviews(bookIds: $id) { id: bookId }`,
          },
          Author: {
            // Many to many the other way round, with a parameter that the client sets.
            books: `books(authorIds: $id, since: $since) { id: authorIds }`,
            country: `countries(codes: $countryCode) { countryCode: code }`,
          },
          AuthorFilter: {
            // A filter: the atlas finds the countries, and the library the authors from those.
            country: `countries(where: $country) @filter(by: { countryCodes: $codes }) { codes: code }`,
          },
        },

        // Nest's own decorators, on any field of an upstream or a join.
        decorators: { 'Book.shelf': [UseGuards(StaffGuard)] },

        // The editor and `graphql-join check` read this file.
        schemaFile: 'apps/gateway/upstream.graphql',
        onSubquery: logSubquery,
      }),
    }),
  ],
  providers: [BookFields],
})
export class JoinsModule {}
