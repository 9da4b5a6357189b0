import { describe, expect, it } from '@jest/globals';
import type { Type } from '@nestjs/common';
import {
  Field,
  InputType,
  InterfaceType,
  ObjectType,
  OmitType,
  PickType,
  Query,
  Resolver,
} from '@nestjs/graphql';
import { GraphQLJoinModule, Join } from 'nestjs-graphql-join';
import { type TestApp, apollo, boot } from './support/app.js';
import { startLibrary } from './support/library.js';

const BOOK = 'getBooks(ids: $bookId) { bookId: id }';
const EMMA = { data: { item: { book: { title: 'Emma' } } } };

/** An app whose one query, `item`, returns the type. */
async function serve(type: Type | object, orphanedTypes: Type[] = [], warnings: string[] = []) {
  @Resolver()
  class Items {
    @Query(() => type)
    item() {
      return { bookId: 'b1', otherId: 'b2' };
    }
  }
  const { url } = await startLibrary();
  return boot({
    imports: [
      apollo({ autoSchemaFile: true, buildSchemaOptions: { orphanedTypes } }),
      GraphQLJoinModule.forRoot({
        upstreams: { library: { url } },
        onWarning: (message) => warnings.push(message),
      }),
    ],
    providers: [Items],
  });
}

async function fieldsOf(app: TestApp, type: string): Promise<string[]> {
  const { data } = await app.query(`{ __type(name: "${type}") { fields { name } } }`);
  return data.__type.fields.map(({ name }: any) => name);
}

describe('@Join', () => {
  it('takes a name, parameters and a description, on a type with its own name', async () => {
    const description = 'A "recent" book,\nif """any""".';
    @ObjectType('Loan')
    class LoanModel {
      @Field() bookId!: string;
      @Join('[Book!]!', 'getBooks(ids: $bookId, after: $after) { bookId: id }', {
        name: 'recent',
        args: 'after: Int! = 1900',
        description,
      })
      books?: unknown;
    }
    const app = await serve(LoanModel);
    const { data } = await app.query(`{
      item { recent { title } all: recent(after: 0) { title } }
      __type(name: "Loan") { fields { name description } }
    }`);
    expect(data.item).toEqual({ recent: [], all: [{ title: 'Emma' }] });
    expect(data.__type.fields).toContainEqual({ name: 'recent', description });
  });

  it("joins the app's own types with forRoot() alone", async () => {
    @ObjectType()
    class Person {
      @Field() id!: string;
      @Field() bossId!: string;
      @Join('Person', 'people { bossId: id }') boss?: unknown;
    }
    @Resolver()
    class People {
      @Query(() => [Person])
      people() {
        return ['1', '2'].map((id) => ({ id, bossId: '2' }));
      }
    }
    const app = await boot({
      imports: [apollo({ autoSchemaFile: true }), GraphQLJoinModule.forRoot()],
      providers: [People],
    });
    expect(await app.query('{ people { boss { id } } }')).toEqual({
      data: { people: [{ boss: { id: '2' } }, { boss: { id: '2' } }] },
    });
  });

  describe('on a base class', () => {
    @ObjectType({ isAbstract: true })
    abstract class AboutBook {
      @Field() bookId!: string;
      @Join('Book', BOOK) book?: unknown;
    }

    it('reaches every descendant', async () => {
      @ObjectType()
      class Note extends AboutBook {}
      @ObjectType()
      class Footnote extends Note {}
      const app = await serve(Footnote, [Note]);
      expect(await app.query('{ item { book { title } } }')).toEqual(EMMA);
      expect(await fieldsOf(app, 'Note')).toEqual(['bookId', 'book']);
    });

    it("gives way to a subclass's own join", async () => {
      @ObjectType()
      class Swap extends AboutBook {
        @Field() otherId!: string;
        @Join('Book', 'getBooks(ids: $otherId) { otherId: id }') override book?: unknown;
      }
      expect(await (await serve(Swap)).query('{ item { book { title } } }')).toEqual({
        data: { item: { book: { title: 'Dracula' } } },
      });
    });

    it("gives way to a subclass's own field", async () => {
      @ObjectType()
      class Plain extends AboutBook {
        @Field(() => String, { nullable: true }) override book?: string;
      }
      expect(await (await serve(Plain)).query('{ item { book } }')).toEqual({
        data: { item: { book: null } },
      });
    });
  });

  it('reaches the classes that implement or extend an interface', async () => {
    @InterfaceType({ resolveType: () => 'Sale' })
    abstract class Deal {
      @Field() bookId!: string;
      @Join('Book', BOOK) book?: unknown;
    }
    @ObjectType({ implements: () => [Deal] })
    class Sale {}
    @ObjectType({ implements: Deal })
    class Rental extends Deal {}
    const app = await serve(Deal, [Sale, Rental]);
    expect(await app.query('{ item { book { title } } }')).toEqual(EMMA);
    expect(await fieldsOf(app, 'Rental')).toEqual(['bookId', 'book']);
  });

  it('stays out of mapped types, which may declare their own', async () => {
    @ObjectType()
    class Order {
      @Field() bookId!: string;
      @Field() otherId!: string;
      @Join('Book', BOOK) book?: unknown;
    }
    @ObjectType()
    class Receipt extends OmitType(Order, ['bookId']) {}
    @InputType()
    class OrderInput extends OmitType(Order, [], InputType) {}
    @ObjectType()
    class Summary extends PickType(Order, ['bookId']) {
      @Join('Book', BOOK) book?: unknown;
    }
    const app = await serve(Summary, [Order, Receipt, OrderInput]);
    expect(await app.query('{ item { book { title } } }')).toEqual(EMMA);
    expect(await fieldsOf(app, 'Order')).toContain('book');
    expect(await fieldsOf(app, 'Receipt')).toEqual(['otherId']);
  });

  it("ignores another app's class of the same name", async () => {
    @ObjectType('Twin')
    class Elsewhere {
      @Field() bookId!: string;
      @Join('Film', 'films(ids: $bookId) { bookId: id }') film?: unknown;
    }
    @ObjectType('Twin')
    class Here {
      @Field() bookId!: string;
    }
    expect(await fieldsOf(await serve(Here), 'Twin')).toEqual(['bookId']);
    await expect(serve(Elsewhere)).rejects.toThrow(/Film/);
  });

  it("ignores another app's class that Nest adds to this schema unasked", async () => {
    @ObjectType()
    class Ticket {
      @Field() filmId!: string;
      @Join('Film', 'films(ids: $filmId) { filmId: id }') film?: unknown;
    }
    @ObjectType()
    class Booking {
      @Field(() => Ticket) ticket!: Ticket;
    }
    expect(await fieldsOf(await serve(String), 'Ticket')).toEqual(['filmId']);
    await expect(serve(Booking)).rejects.toThrow(/Film/);
  });

  it('keeps its property from the Nest CLI plugin', async () => {
    @ObjectType()
    class Compiled {
      @Join('Book', BOOK) book?: unknown;

      static _GRAPHQL_METADATA_FACTORY() {
        return { bookId: { type: () => String }, book: { nullable: true, type: () => Object } };
      }
    }
    expect(await (await serve(Compiled)).query('{ item { book { title } } }')).toEqual(EMMA);
  });

  it('warns of a class that is no GraphQL type', async () => {
    class Forgotten {
      @Join('Book', BOOK) book?: unknown;
    }
    const warnings: string[] = [];
    await serve(String, [], warnings);
    expect(warnings).toEqual([expect.stringContaining(`no effect in ${Forgotten.name}`)]);
  });

  it.each<[any, any, any, string]>([
    [class Book {}, BOOK, {}, 'the type must be SDL text'],
    ['Book', undefined, {}, 'the second argument must be a join string'],
    ['Book', BOOK, { nullabel: true }, 'unknown option "nullabel"'],
    ['Book', BOOK, { nullable: true }, 'option "nullable" is for a type such as () => Book'],
    [() => String, BOOK, { middleware: [undefined] }, 'option "middleware" must be an array'],
    ['Book', BOOK, { args: {} }, 'option "args" must be a string'],
  ])('refuses bad arguments (%#)', (type, query, options, message) => {
    class Bad {}
    expect(() => Join(type, query, options)(Bad.prototype, 'book')).toThrow(
      `@Join on Bad.book: ${message}`,
    );
  });

  it('refuses a static property', () => {
    class Bad {}
    expect(() => Join('Book', BOOK)(Bad, 'book')).toThrow('must be on an instance property');
  });
});
