export function isHistogramResult(_: unknown): boolean {
  return false;
}
