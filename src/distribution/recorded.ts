/** What a recording rule's name, such as `job:x_bucket:rate5m`, says has been taken of a counter already. */
export function recordedMeasure(name: string): 'rate' | 'increase' | undefined {
  // Whole words only: `job:generate_seconds_bucket:sum` is no rate.
  const [, taken] = /:(?:.*[:_])?i?(rate|increase|delta)(?![a-z])[^:]*$/.exec(name) ?? [];
  return taken === 'rate' ? taken : taken ? 'increase' : undefined;
}
