import { lazy, Suspense } from 'react';
import { useServerChoice } from './server-choice';

const ConnectDialog = lazy(() => import('./ConnectDialog'));
const ScrapeDialog = lazy(() => import('./ScrapeDialog'));
const RecordingControls = lazy(() => import('./RecordingControls'));

/** The live scrape's buttons in the header, and whichever dialog is open. */
export function ServerControls() {
  const { dialog, recording } = useServerChoice();
  return (
    <>
      <Suspense>{recording && <RecordingControls />}</Suspense>
      <Suspense>
        {dialog?.kind === 'scrape' ? (
          <ScrapeDialog />
        ) : (
          dialog && <ConnectDialog key={JSON.stringify(dialog)} dialog={dialog} />
        )}
      </Suspense>
    </>
  );
}
