import type { Labels } from '../labels/labels';
import {
  METRIC_TYPES,
  type Exemplar,
  type MetadataByFamily,
  type MetricMetadata,
  type SeriesExemplars,
} from '../metadata';
import { readLabels, readList, readNumber, readRecord, readString, readTime } from './fields';

/** The `data` of `/labels` and `/label/…/values`. */
export function decodeStrings(data: unknown): string[] {
  return readList(data, 'names or values').map((item) => readString(item, 'a name or value in quotes'));
}

/** The `data` of `/series`. */
export function decodeSeries(data: unknown): Labels[] {
  return readList(data, 'series').map(readLabels);
}

function readMetadata(json: unknown): MetricMetadata {
  const { type, help, unit } = readRecord(json, 'a type, help text and unit');
  return {
    type: METRIC_TYPES.find((known) => known === String(type).toLowerCase()) ?? 'unknown',
    help: readString(help ?? '', 'a help text'),
    unit: readString(unit ?? '', 'a unit'),
  };
}

/** The `data` of `/metadata`. Where targets disagree, the first that knows the type is believed. */
export function decodeMetadata(data: unknown): MetadataByFamily {
  const families = new Map<string, MetricMetadata>();
  for (const [name, json] of Object.entries(readRecord(data ?? {}, 'metadata by metric'))) {
    const entries = readList(json, 'metadata').map(readMetadata);
    if (entries.length > 0) families.set(name, entries.find(({ type }) => type !== 'unknown') ?? entries[0]);
  }
  return families;
}

function readExemplar(json: unknown): Exemplar {
  const { labels, value, timestamp } = readRecord(json, 'an exemplar');
  return { labels: readLabels(labels), value: readNumber(value), time: readTime(timestamp) };
}

/** The `data` of `/query_exemplars`. */
export function decodeExemplars(data: unknown): SeriesExemplars[] {
  return readList(data, 'series').map((json) => {
    const { seriesLabels, exemplars } = readRecord(json, 'a series with exemplars');
    return {
      labels: readLabels(seriesLabels),
      exemplars: readList(exemplars, 'exemplars').map(readExemplar),
    };
  });
}
