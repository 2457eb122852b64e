import { formatSeries, type Labels } from '../../../model/labels';

/** Every word must occur in the series' name, in any case, unless it starts with a minus. Quotes may be left out. */
export function seriesFilter(filter: string): (labels: Labels) => boolean {
  const plain = (text: string) => text.toLowerCase().replaceAll('"', '');
  const words = plain(filter).match(/\S+/g) ?? [];
  if (words.length === 0) return () => true;
  return (labels) => {
    const name = plain(formatSeries(labels));
    return words.every((word) => (/^-./.test(word) ? !name.includes(word.slice(1)) : name.includes(word)));
  };
}
