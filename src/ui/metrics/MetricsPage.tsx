import { EmptyState } from '../shared/States';

export default function MetricsPage() {
  return <EmptyState title="This page is not built yet" />;
}
