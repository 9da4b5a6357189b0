// `npm run start:services` runs the two services without the gateway.
import { atlasSchema } from './atlas.js';
import { librarySchema } from './library.js';
import { serve } from './serve.js';

const library = await serve(librarySchema);
const atlas = await serve(atlasSchema);

console.log(`The services are up. Point a gateway at them with:

  LIBRARY_URL=${library.url} ATLAS_URL=${atlas.url} npm start
`);
