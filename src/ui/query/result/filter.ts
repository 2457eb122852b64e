import { METRIC_NAME, type Labels } from '../../../model/labels/labels';

function plain(text: string): string {
  return text.toLowerCase().replaceAll('"', '');
}

/** `up{job=api, pod=a}`. Not `formatSeries`, whose quoting takes most of the time on a large result. */
function searchedText(labels: Labels): string {
  let name = '';
  let pairs = '';
  for (let i = 0; i < labels.length; i += 2) {
    if (labels[i] === METRIC_NAME) name = labels[i + 1];
    else pairs += `${pairs && ', '}${labels[i]}=${labels[i + 1]}`;
  }
  return plain(`${name}{${pairs}}`);
}

/** Every word must occur in the series' name, in any case, unless it starts with a minus. Quotes may be left out. */
export function seriesFilter(filter: string): (labels: Labels) => boolean {
  const words = plain(filter).match(/\S+/g) ?? [];
  if (words.length === 0) return () => true;
  const isExclusion = (word: string) => /^-./.test(word);
  const wanted = words.filter((word) => !isExclusion(word));
  const unwanted = words.filter(isExclusion).map((word) => word.slice(1));
  return (labels) => {
    const text = searchedText(labels);
    return wanted.every((word) => text.includes(word)) && !unwanted.some((word) => text.includes(word));
  };
}
