import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/**
 * A loopback server for behaviour that the real ones cannot be made to show. `answer(request)` gives
 * `{status, headers, body}`, where an object body goes as JSON; 'drop' breaks the connection and 'hang' never answers.
 */
export async function startStandIn(answer, port = 0) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { pathname: path, search } = new URL(incoming.url, 'http://127.0.0.1');
    const params = new URLSearchParams(`${search}&${await text(incoming)}`);
    const request = { method: incoming.method, path, params, headers: incoming.headers };
    requests.push(request);
    // What it passes requests on to may stop with it, while one is on its way.
    const reply = await Promise.resolve(answer(request)).catch((error) =>
      server.listening ? Promise.reject(error) : 'drop',
    );
    if (reply === 'drop') response.destroy();
    if (typeof reply === 'string') return;
    const { status = 200, headers = {}, body = '' } = reply;
    response.writeHead(status, headers);
    response.end(typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const { port: bound } = server.address();
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { url: `http://127.0.0.1:${bound}`, port: bound, requests, stop };
}

/** The API's reply to a query whose result is one unlabelled sample. */
export function vectorReply(value = 1, extra = {}) {
  const result = [{ metric: {}, value: [Date.now() / 1000, String(value)] }];
  return { body: { status: 'success', data: { resultType: 'vector', result }, ...extra } };
}
