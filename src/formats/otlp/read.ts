import { isRecord } from '../../model/collections';
import { plural } from '../../model/text/strings';
import type { Reader } from '../context';
import { isLengthPrefixedOtlp } from '../detect-binary';
import { LineError, FileError } from '../errors';
import { DETECTION_BYTES } from '../input/unwrap';
import { readJsonValues } from '../json/values';
import { FIELDS, readRecords, type Framing } from '../protobuf/records';
import { message, repeated } from '../protobuf/schema';
import { ResourceMessage } from './messages';
import { Translator } from './translate';

const RESOURCE_METRICS_FIELD = 1;
const Request = message({ resourceMetrics: [RESOURCE_METRICS_FIELD, repeated(ResourceMessage)] });

const FOUR_BYTE_LENGTH: Framing = (reader) => ({
  field: 0,
  length: reader.pbf.dataView.getUint32(reader.advance(4)),
});

export const readOtlpProtobuf: Reader = async (bytes, context) => {
  const translator = new Translator(context);
  const prefixed = isLengthPrefixedOtlp(await bytes.peek(DETECTION_BYTES));
  await readRecords(bytes, context, {
    framing: prefixed ? FOUR_BYTE_LENGTH : FIELDS,
    visit(record, field) {
      if (prefixed) for (const resource of Request.decode(record).resourceMetrics) translator.add(resource);
      else if (field === RESOURCE_METRICS_FIELD) translator.add(ResourceMessage.decode(record));
    },
  });
  if (context.isEmpty && context.diagnostics.counts.error > 0) {
    throw new FileError(
      'not-metrics',
      'No metrics could be read from this OTLP protobuf. It may hold traces or logs, which start the same way.',
    );
  }
};

/** Reads one request, or a request a line as the Collector's file exporter writes them. */
export const readOtlpJson: Reader = async (bytes, context) => {
  const translator = new Translator(context);
  let [requests, otherSignals] = [0, 0];
  await readJsonValues(bytes, context, (json) => {
    const keys = isRecord(json) ? Object.keys(json).join(' ') : '';
    if (/resource_?metrics/i.test(keys)) {
      requests++;
      for (const resource of Request.fromJson(json, 0).resourceMetrics) translator.add(resource);
    } else if (/resource_?(spans|logs|profiles)/i.test(keys)) otherSignals++;
    else if (keys !== '' || !isRecord(json))
      throw new LineError('not-metrics', 'This is not an OTLP request: it has no "resourceMetrics".');
  });
  if (otherSignals === 0) return;
  if (requests === 0)
    throw new FileError('not-metrics', 'This OTLP file holds traces or logs, but no metrics.');
  context.notes.add(`Skipped ${plural(otherSignals, 'request')} of traces or logs.`);
};
