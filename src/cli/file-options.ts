import { FORMAT_NAMES, isFormatName } from '../formats/names';
import type { LoadOptions } from '../formats/options';
import { parseStep } from '../model/time/time';
import { UsageError, type readArguments } from './arguments';

/** How files are read, for both commands. */
export const FILE_OPTIONS = {
  format: { type: 'string' },
  interval: { type: 'string' },
  timestamps: { type: 'string' },
  targets: { type: 'boolean' },
  'convert-classic': { type: 'boolean' },
  'keep-otlp-names': { type: 'boolean' },
  promote: { type: 'string', multiple: true },
  'promote-scope': { type: 'boolean' },
  verbose: { type: 'boolean' },
} as const;

type Values = ReturnType<typeof readArguments<typeof FILE_OPTIONS>>['values'];

export function readDurationOption(name: string, text: string): number {
  const duration = parseStep(text);
  if (duration !== undefined && duration > 0) return duration;
  throw new UsageError(`--${name} takes a duration such as 30s or 1m, not "${text}"`);
}

export function readLoadOptions(values: Values): LoadOptions {
  const { format, interval, timestamps } = values;
  if (format !== undefined && !isFormatName(format)) {
    throw new UsageError(`--format takes one of ${FORMAT_NAMES.join(', ')}; not "${format}"`);
  }
  if (timestamps !== undefined && timestamps !== 'seconds' && timestamps !== 'milliseconds') {
    throw new UsageError(`--timestamps takes seconds or milliseconds, not "${timestamps}"`);
  }
  return {
    format,
    interval: interval === undefined ? undefined : readDurationOption('interval', interval),
    ignoreFileTimes: interval !== undefined,
    timestampUnit: timestamps,
    relation: values.targets ? 'targets' : undefined,
    convertClassic: values['convert-classic'],
    keepOtlpNames: values['keep-otlp-names'],
    promoteAttributes: values.promote,
    promoteScope: values['promote-scope'],
  };
}
