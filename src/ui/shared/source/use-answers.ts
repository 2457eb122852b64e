import { useQueryClient, type QueryClient } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import type { Answer, Ask, Request } from '../../../explain/tree/requests';
import type { Source } from '../../../sources/source';
import { toFailure } from '../../../sources/source-error';
import { useActiveSource, type ActiveSource } from './active-source';
import { backgroundRequests } from './limiters';
import { useRequests } from './use-requests';

interface Askers {
  /** For what the user asked to see. */
  readonly now: Ask;
  /** Waits its turn behind other such requests. */
  readonly inTurn: Ask;
}

interface Wanted {
  readonly request: Request<unknown>;
  readonly urgent: boolean;
  readonly answered: boolean;
}

function keyOf(active: ActiveSource, { subject, moment }: Request<unknown>) {
  return [...active.key, 'answer', subject, moment];
}

/** A failure is an answer too: it is cached, shared and shown like any other. */
async function send<Value>(
  active: ActiveSource,
  request: Request<Value>,
  urgent: boolean,
  signal: AbortSignal,
) {
  let elapsed: number | undefined;
  const instant: Source['instant'] = async (...args) => {
    const reply = await active.source.instant(...args);
    elapsed = reply.elapsed;
    return reply;
  };
  const timed = async (): Promise<Answer<Value>> => {
    try {
      const value = await request.send({ ...active.source, instant }, signal);
      return { value, elapsed };
    } catch (error) {
      signal.throwIfAborted();
      return { failure: toFailure(error) };
    }
  };
  return urgent ? timed() : backgroundRequests(active.info.remote).run(timed, signal);
}

/** A request as the query cache knows it. */
export function answerQuery<Value>(active: ActiveSource, request: Request<Value>, urgent: boolean) {
  return {
    queryKey: keyOf(active, request),
    queryFn: ({ signal }: { signal: AbortSignal }) => send(active, request, urgent, signal),
  };
}

/** Sends again what failed, and with `all` what succeeded too. */
export function askAgain(client: QueryClient, all: boolean): void {
  void client.invalidateQueries({
    predicate: ({ queryKey, state }) =>
      state.status === 'error' ||
      queryKey[2] === 'explain' ||
      (queryKey[2] === 'answer' && (all || !!client.getQueryData<Answer<unknown>>(queryKey)?.failure)),
  });
}

/**
 * Runs `read` on each render with the answers so far, and sends what it asks for. Equal requests are sent once, in
 * whichever panel, and one that is no longer asked for is cancelled. While `stopped`, nothing is waited for.
 */
export function useAnswers<Value>(
  read: (ask: Askers) => Value,
  stopped: boolean,
): { value: Value; running: boolean } {
  const active = useActiveSource();
  const client = useQueryClient();
  const shownBefore = useRef(new Map<string, Answer<unknown>>());
  const shown = new Map<string, Answer<unknown>>();
  const wanted = new Map<string, Wanted>();
  const answers = new Map<string, Answer<unknown> | undefined>();

  const asker =
    (urgent: boolean): Ask =>
    <Result>(request: Request<Result>) => {
      const id = `${request.moment} ${request.subject}`;
      if (!wanted.has(id)) {
        const subject = `${active.key[0]} ${request.asker ?? ''} ${request.subject}`;
        const fresh = client.getQueryData<Answer<unknown>>(keyOf(active, request));
        const earlier = shownBefore.current.get(subject);
        const answer = fresh ?? (earlier?.value === undefined ? undefined : { ...earlier, stale: true });
        wanted.set(id, { request, urgent, answered: fresh !== undefined });
        answers.set(id, answer);
        if (answer) shown.set(subject, answer);
      }
      return answers.get(id) as Answer<Result> | undefined;
    };
  const value = read({ now: asker(true), inTurn: asker(false) });

  const observed = [...wanted.values()].filter(({ answered }) => answered || !stopped);
  useRequests(observed.map(({ request, urgent }) => answerQuery(active, request, urgent)));
  useEffect(() => {
    shownBefore.current = shown;
  });
  const isOut = ({ request, answered }: Wanted) =>
    !answered || client.getQueryState(keyOf(active, request))?.fetchStatus === 'fetching';
  return { value, running: !stopped && observed.some(isOut) };
}
