import { MINUTE, SECOND } from '../../model/time/duration';

/** A little over Prometheus's own default, so that its clearer error comes first. */
export const REQUEST_TIMEOUT = 2 * MINUTE + 10 * SECOND;

/** For the trivial requests that test a connection. */
export const CHECK_TIMEOUT = 20 * SECOND;

/** Short, since the source opens only after it, and works without. */
export const FLAGS_TIMEOUT = 3 * SECOND;

export const MAX_REPLY_BYTES = 256 * 2 ** 20;

/** How long an endpoint that was found missing is left alone. */
export const MISSING_ENDPOINT_MEMORY = MINUTE;

/** The longest list of storage statistics that Prometheus gives. */
export const MAX_STATISTICS = 10_000;
