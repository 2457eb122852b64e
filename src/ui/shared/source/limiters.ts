import { Limiter } from '../../../explain/tree/limiter';
import { MAX_BACKGROUND_REQUESTS } from '../../../explain/tree/limits';

const REMOTE = new Limiter(MAX_BACKGROUND_REQUESTS.remote);
const LOCAL = new Limiter(MAX_BACKGROUND_REQUESTS.local);

/** The one queue that every panel's tree and findings share. A result that the user asked for skips it. */
export function backgroundRequests(remote: boolean): Limiter {
  return remote ? REMOTE : LOCAL;
}
