/** Prometheus allows 11,000. */
export const MAX_STEPS = 250_000;
/** A year at one minute is 525,600. */
export const MAX_SUBQUERY_STEPS = 1_000_000;
/** Held at one time, at 9 bytes each. Prometheus's default is the same number of samples. */
export const MAX_POINTS_HELD = 50_000_000;
/** A sample counts once for each window that has to go through it. */
export const MAX_SAMPLES_TOUCHED = 5_000_000_000;
/** Of a value that `label_join` or `label_replace` builds. */
export const MAX_LABEL_LENGTH = 1_000_000;
/** Distinct annotations in one reply. */
export const MAX_ANNOTATIONS = 100;
