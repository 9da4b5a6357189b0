// `npm run start:services` runs the two services without the gateway.
import { atlasSchema } from './atlas.js';
import { librarySchema } from './library.js';
import { serve } from './serve.js';

function fail(error: Error): never {
  console.error(`${error.message}\nSet LIBRARY_PORT and ATLAS_PORT to use other ports.`);
  process.exit(1);
}

const library = await serve(librarySchema, Number(process.env.LIBRARY_PORT || 4001)).catch(fail);
const atlas = await serve(atlasSchema, Number(process.env.ATLAS_PORT || 4002)).catch(fail);

console.log(`The services are up. Point a gateway at them with:

  LIBRARY_URL=${library.url} ATLAS_URL=${atlas.url} npm start
`);
