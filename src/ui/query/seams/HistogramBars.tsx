export default function HistogramBars(_: Record<string, unknown>) {
  return null;
}
