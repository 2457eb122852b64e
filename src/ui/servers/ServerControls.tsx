import { lazy, Suspense } from 'react';
import { useServerChoice } from './server-choice';

const ConnectDialog = lazy(() => import('./ConnectDialog'));

export function ServerControls() {
  const { dialog } = useServerChoice();
  return (
    <Suspense>
      {dialog && dialog.kind !== 'scrape' && <ConnectDialog key={JSON.stringify(dialog)} dialog={dialog} />}
    </Suspense>
  );
}
