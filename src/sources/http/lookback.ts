import { isRecord } from '../../model/collections';
import { parseStep } from '../../model/time/time';
import type { Connection } from './connection';
import { exchange } from './exchange';
import { FLAGS_TIMEOUT } from './limits';
import { readAnswer } from './refusals';

/** The look-back that a server states among its flags, or the connection's own. `undefined` when it states none. */
export async function fetchLookback(connection: Connection, signal?: AbortSignal) {
  const ask = { path: '/api/v1/status/flags', timeout: FLAGS_TIMEOUT };
  const answer = await exchange(connection, ask, signal).catch(() => signal?.throwIfAborted());
  const json = answer && (await readAnswer(answer)).json;
  const flag = isRecord(json) && isRecord(json.data) ? json.data['query.lookback-delta'] : undefined;
  if (typeof flag !== 'string') return undefined;
  const own = connection.params?.find(([name]) => name === 'lookback_delta')?.[1];
  // Zero stands for a default that is not stated.
  return parseStep(own ?? '') || parseStep(flag) || undefined;
}
