// Serves this package's folder to this machine alone, for the example page and its test.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = new URL('..', import.meta.url);
const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript'],
  ['.wasm', 'application/wasm'],
]);

/** @param {number} port 0 for any that is free. */
export async function serve(port) {
  const server = createServer(async (request, response) => {
    try {
      // Parsing resolves any "..", so the path stays inside the folder.
      const { pathname } = new URL(request.url ?? '/', 'http://localhost');
      const file = pathname.endsWith('/') ? `${pathname}index.html` : pathname;
      const type = TYPES.get(extname(file));
      const content = type && (await readFile(new URL(`.${file}`, folder)));
      response.writeHead(type ? 200 : 404, { 'content-type': type ?? 'text/plain' }).end(content);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((listening) => server.listen(port, '127.0.0.1', () => listening(null)));
  const address = /** @type {import('node:net').AddressInfo} */ (server.address());
  return { server, url: `http://127.0.0.1:${address.port}/example/` };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { url } = await serve(Number(process.env.PORT ?? 0));
  console.log(`Open ${url} and press Ctrl-C here to stop.`);
}
