import { Module, type INestApplication, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';

export function createNestApp(metadata: ModuleMetadata): Promise<INestApplication> {
  @Module(metadata)
  class AppModule {}

  return NestFactory.create(AppModule, { logger: ['error', 'warn'], abortOnError: false });
}
