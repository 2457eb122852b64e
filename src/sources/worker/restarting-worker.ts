interface WorkerPlan<Link> {
  readonly url: string;
  readonly name: string;
  /** Makes whatever the page keeps for one worker. It is made again for the next. */
  connect(worker: Worker): Link;
  /** Gives the error for the calls that were waiting. The message is empty if the script could not be loaded. */
  crashed(message: string): Error;
}

export type UseWorker<Link> = <Value>(use: (link: Link) => Promise<Value>) => Promise<Value>;

/** A worker that starts on first use, and again after a crash. A crash fails the waiting calls, which would hang. */
export function restartingWorker<Link>({ url, name, connect, crashed }: WorkerPlan<Link>): UseWorker<Link> {
  let link: Link | undefined;
  const waiting = new Set<(error: Error) => void>();

  function start(): Link {
    const worker = new Worker(url, { type: 'module', name });
    const crash = (event: ErrorEvent) => {
      event.preventDefault();
      worker.terminate();
      link = undefined;
      const unanswered = [...waiting];
      waiting.clear();
      const error = crashed(event.message ?? '');
      for (const fail of unanswered) fail(error);
    };
    worker.addEventListener('error', crash, { once: true });
    return connect(worker);
  }

  return (use) =>
    new Promise((resolve, reject) => {
      link ??= start();
      waiting.add(reject);
      use(link)
        .then(resolve, reject)
        .finally(() => waiting.delete(reject));
    });
}
