export default function ExplainTab(_: Record<string, unknown>) {
  return null;
}
