import { varyingLabels } from '../../model/labels/label-sets';
import type { Labels } from '../../model/labels/labels';
import { quote } from '../../model/text/strings';
import type { Reading } from '../reading';

/** One resource in one file. */
export interface Origin {
  /** Under their OTLP names. */
  readonly attributes: Labels;
  readonly line: number | undefined;
  /** The keys of its series' labels. */
  readonly series: Set<string>;
}

const ATTRIBUTES_NAMED = 3;

/**
 * Without `service.instance.id`, two replicas give the same series. Their counters then take turns in it, and every
 * turn looks like a reset.
 */
export function warnOfMixedResources(readings: readonly Reading[]): void {
  const firstOwners = new Map<string, Origin>();
  for (const { origins, problems } of readings) {
    for (const origin of origins.values()) {
      const rivals = new Set<Origin>();
      for (const series of origin.series) {
        const owner = firstOwners.get(series);
        if (owner) rivals.add(owner);
        else firstOwners.set(series, origin);
      }
      for (const rival of rivals) {
        const differing = varyingLabels([rival.attributes, origin.attributes]);
        if (differing.length === 0) continue;
        const names = differing.slice(0, ATTRIBUTES_NAMED).map(quote).join(', ');
        problems.warnOnce(
          `Resources that differ in ${names} give the same series, so their points are mixed. Promote such an attribute to keep them apart.`,
          { line: origin.line },
        );
      }
    }
  }
}
