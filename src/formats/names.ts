/** Every format that can be read: its name for `--format`, and its title. */
export const FORMATS = {
  prometheus: 'Prometheus text',
  openmetrics1: 'OpenMetrics 1.0',
  openmetrics2: 'OpenMetrics 2.0',
  protobuf: 'Prometheus protobuf',
  'otlp-json': 'OTLP JSON',
  'otlp-protobuf': 'OTLP protobuf',
  'remote-write1': 'Remote-write 1.0',
  'remote-write2': 'Remote-write 2.0',
  'api-json': 'Saved query reply',
  'tsdb-dump': 'promtool tsdb dump',
  series: 'Series notation',
  'unit-test': 'promtool unit test',
} as const;

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

export function isFormatName(name: unknown): name is FormatName {
  return typeof name === 'string' && Object.hasOwn(FORMATS, name);
}

/** Whether it is one of the text formats that targets expose. */
export function isExposition(format: FormatName | undefined): boolean {
  return format === 'prometheus' || format === 'openmetrics1' || format === 'openmetrics2';
}
