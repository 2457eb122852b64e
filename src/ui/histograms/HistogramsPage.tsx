import { EmptyState } from '../shared/States';

export default function HistogramsPage() {
  return <EmptyState title="This page is not built yet" />;
}
