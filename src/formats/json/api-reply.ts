import { decodeResult } from '../../model/api/decode-result';
import { readEnvelope } from '../../model/api/envelope';
import { MalformedReply } from '../../model/api/fields';
import { isRecord } from '../../model/collections';
import { METRIC_NAME, metricName, NO_LABELS, withLabel, type Labels } from '../../model/labels/labels';
import type { InstantResult } from '../../model/results';
import { quote } from '../../model/text/strings';
import type { Reader, ReadContext } from '../context';
import { LineError } from '../errors';
import { readJsonValues } from './values';

/** For series that a query left without a name, which no selector could find. */
const RESULT_NAME = 'result';

function addResult({ batch, notes }: ReadContext, result: InstantResult): void {
  const seriesOf = (labels: Labels) => {
    if (metricName(labels) !== '') return batch.table.idOf(labels);
    notes.add(`Series without a metric name were named "${RESULT_NAME}".`);
    return batch.table.idOf(withLabel(labels, METRIC_NAME, RESULT_NAME));
  };
  if (result.type === 'string')
    throw new LineError('no-samples', 'This result is a string, which has no samples.');
  if (result.type === 'scalar') batch.add(seriesOf(NO_LABELS), result.time, result.value);
  else if (result.type === 'vector') {
    for (const { labels, value, histogram } of result.samples)
      batch.add(seriesOf(labels), result.time, histogram ?? value);
  } else {
    for (const { labels, times, values, histograms } of result.series) {
      const series = seriesOf(labels);
      times.forEach((time, i) => batch.add(series, time, histograms?.[i] ?? values[i]));
    }
  }
}

/** Also takes what `jq .data` and `jq .data.result` leave of a reply. */
function resultIn(json: unknown, { batch, diagnostics }: ReadContext): unknown {
  const envelope = readEnvelope(json);
  if (envelope?.ok === false)
    throw new LineError('error-reply', `This is a server's error reply: ${quote(envelope.message)}.`);
  for (const { message } of envelope?.annotations ?? [])
    diagnostics.warn('server-annotation', `The server noted: ${message}`, { line: batch.line });
  const data = envelope ? envelope.data : json;
  if (isRecord(data) && 'resultType' in data) return data;
  if (!envelope && isRecord(data) && 'metric' in data && !('timestamps' in data)) {
    return { resultType: 'values' in data || 'histograms' in data ? 'matrix' : 'vector', result: [data] };
  }
  throw new LineError(
    'no-samples',
    'This is not a reply from /api/v1/query or /api/v1/query_range, so it has no samples.',
  );
}

export const readApiReplies: Reader = (bytes, context) =>
  readJsonValues(bytes, context, (json) => {
    try {
      const { result, annotations } = decodeResult(resultIn(json, context));
      for (const { message } of annotations)
        context.diagnostics.warn('ambiguous-buckets', message, { line: context.batch.line });
      addResult(context, result);
    } catch (error) {
      throw error instanceof MalformedReply
        ? new LineError('malformed-reply', `This reply is not as Prometheus writes it: ${error.message}.`)
        : error;
    }
  });
