import { EmptyState } from '../shared/States';

export default function RelabelPage() {
  return <EmptyState title="This page is not built yet" />;
}
