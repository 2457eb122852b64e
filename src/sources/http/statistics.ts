import { readList, readNumber, readRecord, readString } from '../../model/api/fields';
import { isRecord } from '../../model/collections';
import type { NamedCount, SeriesStatistics } from '../source';

function readCounts(json: unknown, limit: number): NamedCount[] {
  const counts = readList(json, 'counts').map((item) => {
    const { name, value } = readRecord(item, 'a name and a value');
    return { name: readString(name, 'a name'), count: readNumber(value) };
  });
  return counts.sort((a, b) => b.count - a.count).slice(0, limit);
}

/** The `data` of `/status/tsdb`, as Prometheus or VictoriaMetrics writes it. */
export function decodeStatistics(data: unknown, limit: number): SeriesStatistics {
  const status = readRecord(data, 'storage statistics');
  return {
    seriesCount: readNumber(isRecord(status.headStats) ? status.headStats.numSeries : status.totalSeries),
    seriesByMetric: readCounts(status.seriesCountByMetricName, limit),
    valuesByLabel: readCounts(status.labelValueCountByLabelName, limit),
  };
}
