import type { Distribution } from '../../distribution/cells/distribution';
import type { Heatmap } from '../../distribution/heatmap';
import { FLAW_TEXTS } from '../../distribution/wording';
import { Callout } from '../shared/Callout';

/** What is wrong with the data behind some heatmaps and their total. */
export function FlawNotes({
  heatmaps,
  total,
}: {
  heatmaps: readonly Heatmap[];
  total: Distribution | undefined;
}) {
  const flaws = new Set(total?.flaws);
  for (const { columns } of heatmaps)
    for (const { distribution } of columns) distribution.flaws.forEach((flaw) => flaws.add(flaw));
  return [...flaws].map((flaw) => (
    <Callout key={flaw} level={flaw === 'mixed-layouts' ? 'info' : 'warning'}>
      {FLAW_TEXTS[flaw]}
    </Callout>
  ));
}
