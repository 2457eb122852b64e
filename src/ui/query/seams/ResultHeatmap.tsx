export default function ResultHeatmap(_: Record<string, unknown>) {
  return null;
}
