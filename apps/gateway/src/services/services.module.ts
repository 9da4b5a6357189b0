import { Logger, Module, type OnApplicationShutdown } from '@nestjs/common';
import { atlasSchema } from './atlas.js';
import { librarySchema } from './library.js';
import { serve, type Service } from './serve.js';

/** Where the two services are. In your app, this would be a `ConfigService`. */
export class Services implements OnApplicationShutdown {
  constructor(
    readonly library: Service,
    readonly atlas: Service,
  ) {}

  async onApplicationShutdown(): Promise<void> {
    await this.library.stop?.();
    await this.atlas.stop?.();
  }
}

/** Starts each service that the environment does not point to. */
async function startServices(): Promise<Services> {
  const { LIBRARY_URL, ATLAS_URL } = process.env;
  const library = LIBRARY_URL ? { url: LIBRARY_URL } : await serve(librarySchema);
  const atlas = ATLAS_URL ? { url: ATLAS_URL } : await serve(atlasSchema);

  const logger = new Logger('Services');
  logger.log(`library at ${LIBRARY_URL ? '$LIBRARY_URL' : library.url}`);
  logger.log(`atlas at ${ATLAS_URL ? '$ATLAS_URL' : atlas.url}`);
  return new Services(library, atlas);
}

@Module({ providers: [{ provide: Services, useFactory: startServices }], exports: [Services] })
export class ServicesModule {}
