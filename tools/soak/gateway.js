// A Nest app with Apollo's defaults and the built package, in a process of its own.
import 'reflect-metadata';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApolloDriver } from '@nestjs/apollo';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { GraphQLModule } from '@nestjs/graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { joins, schemas } from './library.js';
import { readSettings, reportReady } from './processes.js';

const MEBIBYTE = 2 ** 20;

const upstreams = {
  books: { schema: schemas.books },
  authors: { schema: schemas.authors },
  ...readSettings(),
};

class AppModule {}
Module({
  imports: [
    GraphQLModule.forRoot({ driver: ApolloDriver }),
    GraphQLJoinModule.forRoot({ upstreams, ...joins }),
  ],
})(AppModule);

try {
  const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
  await app.listen(0, '127.0.0.1');
  reportReady(app.getHttpServer(), {
    /** Gives the sockets and timers that would still keep the process alive. */
    async close() {
      await app.close();
      // A handle is listed until the turn after it closes.
      await sleep(100);
      return process.getActiveResourcesInfo().filter((kind) => /^(TCP|Timeout)/.test(kind));
    },
    memory() {
      globalThis.gc();
      return {
        heapMiB: process.memoryUsage().heapUsed / MEBIBYTE,
        peakRssMiB: process.resourceUsage().maxRSS / 1024,
      };
    },
  });
} catch (error) {
  process.send({ failure: error.message }, () => process.exit(1));
}
