import { code, say, seriesCount } from '../../model/text/prose';
import { findSignature } from '../../promql/catalogue/catalogue';
import { printExpr } from '../../promql/print';
import type { Check } from '../findings/check';
import { seriesQuery } from '../queries';
import { inputOf, isCall, operationOf } from '../syntax';

// Causes that need no search, and what is said when no other applies.

export const absentOfPresent: Check = async ({ node, querier }) => {
  const input = isCall(node, 'absent', 'absent_over_time') ? inputOf(node) : undefined;
  if (!input) return undefined;
  return {
    severity: 'note',
    message: say`${code(printExpr(input))} is not absent`,
    detail: say`It has ${seriesCount(await querier.count(seriesQuery(input)))}. The result is 1 only when there is none at all; one missing series among others goes unnoticed.`,
    mistake: true,
  };
};

export const dropsEverything: Check = async ({ node, querier }) => {
  const { annotations } = await querier.vector(seriesQuery(node));
  const name = operationOf(node);
  const reason =
    annotations.map(({ message }) => `The source says: ${message}`).at(0) ?? findSignature(name)?.description;
  return {
    message: say`The result becomes empty at ${code(printExpr(node))}`,
    detail: say`${reason ?? 'No input of it is empty.'}`,
  };
};

export const tooLarge: Check = ({ failure }) =>
  failure?.kind === 'limit'
    ? {
        message: say`The query is too large for this source`,
        detail: say`Add matchers to select fewer series, shorten windows and the time range, or use a longer step. Its subexpressions were not tried one by one, to spare the source. It says: ${failure.message}`,
      }
    : undefined;

export const refusedByServer: Check = ({ node, failure, querier }) => {
  if (failure?.kind !== 'invalid' || !querier.info.remote) return undefined;
  const name = operationOf(node) || printExpr(node);
  const why = findSignature(name)?.experimental
    ? say`It is experimental: Prometheus needs ${code('--enable-feature=promql-experimental-functions')} for it, and an older one lacks it.`
    : say`It is valid in the newest PromQL, so the server may be older, or need a feature flag.`;
  return {
    message: say`This server does not accept ${code(name)}`,
    detail: say`${why} It says: ${failure.message}`,
  };
};

export const failsHere: Check = ({ node, failure }) => ({
  message: say`The query fails at ${code(printExpr(node))}`,
  detail: say`Its inputs work. The source says: ${failure?.message ?? ''}`,
});
