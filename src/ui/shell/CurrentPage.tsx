import { Button, VisuallyHidden } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { ErrorBoundary } from '../shared/ErrorBoundary';
import type { Page } from '../shared/link';
import { linkTo, useRoute } from '../shared/route';
import { openSelected, useOpenedSource } from '../shared/source/active-source';
import { DEMO, selectSource, useSelection } from '../shared/source/selection';
import { EmptyState, ErrorState, LoadingState } from '../shared/States';
import { useModule } from '../shared/use-on-demand';
import { PAGE_ENTRIES } from './pages';

/** Shows its children once the selected source is ready, and a way on if it fails. */
function SourceGate({ children }: { children: ReactNode }) {
  const selection = useSelection((state) => state.selection);
  const { active, error } = useOpenedSource();
  if (active) return children;
  if (!error) return <LoadingState label={selection ? `Opening ${selection.label}…` : 'Starting…'} />;
  return (
    <ErrorState title={`Cannot open ${selection?.label}`} error={error} onRetry={() => void openSelected()}>
      {selection?.spec.kind !== 'demo' && (
        <Button variant="default" onClick={() => selectSource(DEMO)}>
          Use the demo
        </Button>
      )}
    </ErrorState>
  );
}

function LoadedPage({ page }: { page: Page }) {
  const { title, needsSource, load } = PAGE_ENTRIES[page];
  const { module, error } = useModule(title, load);
  if (error)
    return (
      <ErrorState
        title={`The ${title} page could not be loaded`}
        error={error}
        onRetry={() => location.reload()}
      />
    );
  const content = module ? <module.default /> : <LoadingState />;
  return needsSource ? <SourceGate>{content}</SourceGate> : content;
}

function UnknownPage({ path }: { path: string }) {
  const action = (
    <Button component="a" href={linkTo('query')}>
      Open the Query page
    </Button>
  );
  return (
    <EmptyState title={`There is no page named “${path}”`} actions={action}>
      The link may have been cut short or mistyped.
    </EmptyState>
  );
}

export function CurrentPage() {
  const route = useRoute();
  const { page } = route;
  const title = page ? PAGE_ENTRIES[page].title : 'No such page';
  useDocumentTitle(`${title} · Promscope`);
  return (
    <ErrorBoundary resetKey={route} freshLink={linkTo(page ?? 'query')}>
      <VisuallyHidden component="h1">{title}</VisuallyHidden>
      {page ? <LoadedPage page={page} /> : <UnknownPage path={route.path} />}
    </ErrorBoundary>
  );
}
