import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { ErrorState, LoadingState } from '../States';
import { openSelected, useOpenedSource } from './active-source';
import { DEMO, selectSource, useSelection } from './selection';

/** Shows its children once the selected source is ready, and a way on if it fails. */
export function SourceGate({ children }: { children: ReactNode }) {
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
