import { FileError } from '../../formats/errors';
import { isFormatName } from '../../formats/names';
import type { LoadOptions } from '../../formats/options';
import { refusedReport } from '../../formats/report';
import { isRecord } from '../../model/collections';
import type { Entry } from './entries';

// The stored format; docs/formats.md describes it.
const VERSION = 1;

export function fileRecord({ name, modified, content, included, format, instance, beside }: Entry) {
  return {
    version: VERSION,
    name,
    modified,
    size: content.size,
    content,
    included,
    format,
    instance,
    beside,
  };
}

/** Written before a file is read, and replaced once it is saved. If it is ever read back, the tab closed between. */
export function pendingRecord({ name }: Entry) {
  return { version: VERSION, name, pending: true };
}

export function pendingName(record: unknown): string | undefined {
  return isRecord(record) && record.version === VERSION && record.pending === true
    ? String(record.name)
    : undefined;
}

function damagedEntry(id: string, record: unknown): Entry {
  const { name: given, version } = isRecord(record) ? record : {};
  const name = typeof given === 'string' ? given : 'Unnamed file';
  const error =
    typeof version === 'number' && version > VERSION
      ? new FileError(
          'newer-version',
          'It was saved by a newer Promscope, in a form that this one cannot read.',
        )
      : new FileError(
          'damaged-record',
          "Its copy in the browser's storage is damaged. Remove it, and open the file again.",
        );
  const report = refusedReport(name, error);
  return { id, name, modified: 0, content: new Blob(), included: false, storage: 'damaged', report };
}

export function readFileRecord(id: string, record: unknown): Entry {
  if (!isRecord(record) || record.version !== VERSION) return damagedEntry(id, record);
  const { name, modified, size, content, included, format, instance, beside } = record;
  const whole = content instanceof Blob && content.size === size;
  if (!whole || typeof name !== 'string' || typeof modified !== 'number' || !Number.isFinite(modified))
    return damagedEntry(id, record);
  return {
    id,
    name,
    modified,
    content,
    included: included !== false,
    format: isFormatName(format) ? format : undefined,
    instance: typeof instance === 'string' ? instance : undefined,
    beside: typeof beside === 'string' ? beside : undefined,
    storage: 'kept',
    report: undefined,
  };
}

export function optionsRecord(options: LoadOptions) {
  return { version: VERSION, options };
}

/** `undefined` when the record is damaged. */
export function readOptionsRecord(record: unknown): LoadOptions | undefined {
  if (record === undefined) return {};
  if (!isRecord(record) || record.version !== VERSION || !isRecord(record.options)) return undefined;
  const { interval, timestampUnit, relation, promoteAttributes, ...flags } = record.options;
  return {
    interval:
      typeof interval === 'number' && Number.isInteger(interval) && interval > 0 ? interval : undefined,
    timestampUnit:
      timestampUnit === 'seconds' || timestampUnit === 'milliseconds' ? timestampUnit : undefined,
    relation: relation === 'scrapes' || relation === 'targets' ? relation : undefined,
    promoteAttributes: Array.isArray(promoteAttributes) ? promoteAttributes.map(String) : undefined,
    ignoreFileTimes: flags.ignoreFileTimes === true,
    convertClassic: flags.convertClassic === true,
    keepOtlpNames: flags.keepOtlpNames === true,
    promoteScope: flags.promoteScope === true,
  };
}
