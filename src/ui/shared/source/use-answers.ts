import { useForceUpdate, useThrottledCallback } from '@mantine/hooks';
import { useEffect, useState } from 'react';
import type { Request } from '../../../sources/client/client';
import { AnswerWatcher, type Ask, type AskOptions, type ShownAnswer } from '../../../sources/client/watcher';
import { useOpenedSource } from './active-source';
import { countWaiting, useCounted } from './busy';

/** A tree's answers come by the dozen; rendering after each would cost more than evaluating them. */
const MIN_RENDER_GAP = 40;

/**
 * How a page reads from the active source. It runs `read` on each render with the answers so far, and sends what that
 * asks for. A request that is no longer asked for is cancelled. While `stopped`, nothing is waited for.
 */
export function useAnswers<Value>(read: (ask: Ask) => Value, stopped = false) {
  const active = useOpenedSource((opened) => opened.active);
  const render = useThrottledCallback(useForceUpdate(), MIN_RENDER_GAP);
  const [watcher] = useState(() => new AnswerWatcher(render));
  const { value, waiting, commit } = watcher.read(active, read);
  const running = waiting && !stopped;
  useEffect(() => commit(stopped));
  useEffect(() => () => watcher.close(), [watcher]);
  useCounted(running, countWaiting);
  return { value, running };
}

export interface AnswerState<Value> extends ShownAnswer<Value> {
  readonly loading: boolean;
}

/** `useAnswers` for one request, or for none. */
export function useAnswer<Value>(
  request: Request<Value> | undefined | false,
  options?: AskOptions,
): AnswerState<Value> {
  const { value: answer, running } = useAnswers((ask) => (request ? ask(request, options) : undefined));
  return { ...answer, loading: running };
}

/** Sends again all that failed: when a server is away, many requests fail together. */
export function retryFailed(): void {
  useOpenedSource.getState().active?.client.forget('failed');
}
