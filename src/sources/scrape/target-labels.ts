import { getLabel, withLabel, type Labels } from '../../model/labels/labels';
import { addressOf, type Connection } from '../http/connection';

const JOB = 'scrape';

/** Each target's `instance` and `job`. The instance is its host and port, with more only where those are shared. */
export function targetLabels(targets: readonly Connection[]): Labels[] {
  const urls = targets.map((target) => new URL(addressOf(target)));
  const names = urls.map(({ host, pathname }) =>
    urls.filter((other) => other.host === host).length > 1 ? host + pathname : host,
  );
  return names.map((name, i) => [
    'instance',
    names.indexOf(name) === i ? name : `${name}#${i + 1}`,
    'job',
    JOB,
  ]);
}

/** As in Prometheus, a scraped label that is in the way becomes `exported_NAME`. */
export function withTargetLabels(scraped: Labels, target: Labels): Labels {
  let labels = scraped;
  for (let i = 0; i < target.length; i += 2) {
    const name = target[i];
    const own = getLabel(labels, name);
    let free = name;
    while (getLabel(labels, free) !== '') free = `exported_${free}`;
    labels = withLabel(own === '' ? labels : withLabel(labels, free, own), name, target[i + 1]);
  }
  return labels;
}
