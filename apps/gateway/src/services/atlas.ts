import { makeExecutableSchema } from '@graphql-tools/schema';
import { countries, languages } from 'countries-list';

interface Filter {
  codes?: string[] | null;
  where?: { continent?: string | null } | null;
}

function select<Row>(table: Record<string, Row>, { codes }: Filter): Row[] {
  return Object.entries(table)
    .filter(([code]) => !codes || codes.includes(code))
    .map(([code, row]) => ({ code, ...row }));
}

/** Countries and languages, from the `countries-list` package. It knows nothing of books. */
export const atlasSchema = makeExecutableSchema({
  typeDefs: /* GraphQL */ `
    type Query {
      countries(codes: [ID!], where: CountryFilter): [Country!]!
      languages(codes: [ID!]): [Language!]!
    }

    input CountryFilter {
      "AF, AN, AS, EU, NA, OC or SA."
      continent: String
    }

    type Country {
      "ISO 3166-1 alpha-2."
      code: ID!
      name: String!
      native: String!
      capital: String!
      languages: [Language!]!
    }

    type Language {
      "ISO 639-1."
      code: ID!
      name: String!
      native: String!
    }
  `,
  resolvers: {
    Query: {
      countries: (_: unknown, filter: Filter) =>
        select(countries, filter).filter(
          ({ continent }) => continent === (filter.where?.continent ?? continent),
        ),
      languages: (_: unknown, filter: Filter) => select(languages, filter),
    },
    Country: {
      languages: (country: { languages: string[] }) =>
        select(languages, { codes: country.languages }),
    },
  },
});
