import { EmptyState } from '../shared/States';

export default function QueryPage() {
  return <EmptyState title="This page is not built yet" />;
}
