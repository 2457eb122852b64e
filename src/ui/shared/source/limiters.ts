import { Limiter } from '../../../explain/tree/limiter';

const REMOTE = new Limiter(4);
const LOCAL = new Limiter(6);

/** The one queue that every panel's tree and findings share. A result that the user asked for skips it. */
export function backgroundRequests(remote: boolean): Limiter {
  return remote ? REMOTE : LOCAL;
}
