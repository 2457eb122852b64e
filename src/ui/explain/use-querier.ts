import { Querier } from '../../explain/querier';
import type { Request } from '../../sources/client/client';
import { useCountedAsBusy } from '../shared/source/busy';
import { useAnswer, type AnswerState } from '../shared/source/use-answers';

/** Works out an explanation in the background, within a querier's budget. The panel's Stop button ends it. */
export function useQuerier<Value>(
  subject: Request<Value>['subject'],
  time: number,
  work: (querier: Querier) => Promise<Value>,
): AnswerState<Value> {
  const answer = useAnswer(
    { subject, moment: time, send: (client) => work(Querier.start(client, time)) },
    { priority: 'background' },
  );
  useCountedAsBusy(answer.loading);
  return answer;
}
