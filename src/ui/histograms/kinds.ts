import type { HistogramMetric } from '../../distribution/load/catalogue';
import type { HistogramView } from '../../distribution/load/view';

/** "classic", "native, custom buckets", "vmrange gauge". Which native kind it is shows only in its samples. */
export function kindOf({ form, gauge }: HistogramMetric, view: HistogramView | undefined): string {
  const stored = form === 'le' ? 'classic' : form;
  const custom = view?.whole.distribution?.kind === 'custom';
  return `${stored}${(view?.gauge ?? gauge) ? ' gauge' : ''}${custom ? ', custom buckets' : ''}`;
}
