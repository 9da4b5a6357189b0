import { Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';

const app = await NestFactory.create(AppModule);
app.enableShutdownHooks();
await app.listen(process.env.PORT || 3000, process.env.HOST || '127.0.0.1');

const url = `${await app.getUrl()}/graphql`;
const query = '{ books { title authors { name country { name } } } }';

new Logger('Gateway').log(`Ready at ${url}`);
console.log(`
Open ${url} for a tab with each kind of join, or try:

  curl ${url} -H 'content-type: application/json' \\
    -d '${JSON.stringify({ query })}'
`);
