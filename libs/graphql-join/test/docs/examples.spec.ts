import { describe, expect, it } from '@jest/globals';
import { Query, Resolver } from '@nestjs/graphql';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { librarySchema } from '../../../../apps/gateway/src/services/library.js';
import { serve } from '../../../../apps/gateway/src/services/serve.js';
import { gatewayOf, variantOf } from '../conformance/harness.js';
import { library, namesOf } from '../conformance/library.js';
import { apollo, boot } from '../nest/support/app.js';
import { afterTest, temporaryFolder } from '../nest/support/cleanup.js';
import { blocksOf, runModule } from './support/page.js';

/** The examples that start with a comment like `# Book.author: Author`. */
const joinsOf = (page: string) =>
  blocksOf(page, 'graphql').flatMap((code) => {
    const match = /^# (.*)\n([^]*)$/.exec(code);
    return match ? [[match[1], match[2]]] : [];
  });

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page: string) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe('the README', () => {
  const [appModule, reviewModel] = blocksOf('README.md', 'ts');

  it('opens with a join that works', async () => {
    const joins = Object.fromEntries(joinsOf('README.md').slice(0, 1));
    const { query } = await variantOf('in-process', 'graphql-js', undefined!).join(
      library().schema,
      joins,
    );
    expect(namesOf((await query('{ books { author { name } } }')).data.books)).toContain('Austen');
  });

  it("has an app that answers its query from the sample's library", async () => {
    const service = await serve(librarySchema);
    afterTest(() => service.stop!());
    const schemaFile = join(await temporaryFolder(), 'upstream.graphql');
    const { AppModule } = await runModule(
      appModule
        .replace('http://127.0.0.1:4001/graphql', service.url)
        .replace("'upstream.graphql'", JSON.stringify(schemaFile)),
    );
    const app = await boot({ imports: [AppModule] });
    const { data } = await app.query(blocksOf('README.md', 'graphql').at(-1)!);
    expect(data.books).toContainEqual({
      title: 'Pride and Prejudice',
      authors: [{ name: 'Jane Austen' }],
    });
    const names = new Set(data.books.flatMap(({ authors }) => authors.map(({ name }) => name)));
    expect(blocksOf('README.md', 'mermaid')[0]).toMatch(
      new RegExp(`${data.books.length} books[^]*${names.size} authors`),
    );
    expect(existsSync(schemaFile)).toBe(true);
  });

  it('has a @Join that works', async () => {
    const { Review } = await runModule(reviewModel);
    const [book] = (await gatewayOf(librarySchema).query('{ books { id title } }')).data.books;
    @Resolver()
    class ReviewsResolver {
      @Query(() => [Review])
      reviews() {
        return [{ bookId: book.id }];
      }
    }
    const app = await boot({
      imports: [
        apollo({ autoSchemaFile: true }),
        GraphQLJoinModule.forRoot({ upstreams: { library: { schema: librarySchema } } }),
      ],
      providers: [ReviewsResolver],
    });
    expect(await app.query('{ reviews { book { id title } } }')).toEqual({
      data: { reviews: [{ book }] },
    });
  });
});

describe('the manual', () => {
  it('moves over from graphql-join with an example that works', async () => {
    const { joined } = await runModule(blocksOf('docs/alternatives.md', 'ts').at(-1)!, {
      schema: library().schema,
    });
    expect(
      namesOf((await gatewayOf(joined).query('{ books { author { name } } }')).data.books),
    ).toContain('Austen');
  });

  it('links only to files and headings that exist', () => {
    const pages = readdirSync('docs')
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`);
    const broken = ['README.md', 'CONTRIBUTING.md', ...pages].flatMap((page) =>
      [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)]
        .filter(([, to, anchor]) => {
          const file = to ? join(dirname(page), to) : page;
          return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
        })
        .map(([link]) => `${page}: ${link.slice(2, -1)}`),
    );
    expect(broken).toEqual([]);
  });
});
