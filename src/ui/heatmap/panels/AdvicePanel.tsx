import { memo } from 'react';
import { adviseOn, type LayoutAdvice } from '../../../distribution/analysis/advice';
import type { Distribution, Interval } from '../../../distribution/cells/distribution';
import { formatBucket, formatShare } from '../../../distribution/wording';
import { formatFloat } from '../../../model/numbers';
import { plural } from '../../../model/strings';
import { formatQuantity, type Unit } from '../../../model/units';
import { CopyIcon } from '../../shared/CopyIcon';
import type { Viewer } from '../use-viewer';
import classes from './Panels.module.css';

/** Past this share in `+Inf`, p99 is in it too. */
const HARMFUL_OVERFLOW = 0.01;

const percent = (error: number) => formatQuantity(error, 'ratio', 2);

/** Neighbouring buckets are named together. */
function unusedText(unused: readonly Interval[], unit: Unit): string {
  const runs: Interval[] = [];
  for (const { lower, upper } of unused) {
    const joins = runs.at(-1)?.upper === lower;
    runs.push({ lower: (joins ? runs.pop()?.lower : undefined) ?? lower, upper });
  }
  return runs.map((run) => formatBucket(run, 'classic', unit)).join(', ');
}

function Advice({
  advice,
  distribution,
  unit,
}: {
  advice: LayoutAdvice;
  distribution: Distribution;
  unit: Unit;
}) {
  const { overflow, p99Error, p99Bucket, unused, better, native } = advice;
  const bucket = formatBucket(p99Bucket, distribution.kind, unit);
  const bounds = better?.bounds.map(formatFloat).join(', ') ?? '';
  return (
    <dl className={classes.advice}>
      <dt>Error at p99</dt>
      <dd>
        <b>{Number.isFinite(p99Error) ? `up to ${percent(p99Error)}` : 'unbounded'}</b>{' '}
        <span>in {bucket}</span>
      </dd>
      <dt>Overflow into +Inf</dt>
      <dd>
        <b data-alarming={overflow > HARMFUL_OVERFLOW || undefined}>
          {overflow > 0 ? formatShare(overflow) : 'none'}
        </b>
      </dd>
      {unused ? (
        <>
          <dt>Never used</dt>
          <dd>
            <b>
              {unused.length > 0
                ? `${unused.length} of ${plural(distribution.counts.length, 'bucket')}`
                : 'none'}
            </b>{' '}
            <span>{unusedText(unused, unit)}</span>
          </dd>
        </>
      ) : (
        <>
          <dt>Buckets in use</dt>
          <dd>
            <b>{distribution.counts.filter((count) => count > 0).length}</b>{' '}
            {distribution.native && (
              <span>
                at schema {distribution.native.schema}; each schema higher halves the error and doubles the
                buckets
              </span>
            )}
          </dd>
        </>
      )}
      {better && (
        <>
          <dt>Better bounds</dt>
          <dd className={classes.bounds}>
            <div>
              <code>{bounds}</code>{' '}
              {better.p99Error < p99Error && <span>would keep p99 within {percent(better.p99Error)}</span>}
            </div>
            <CopyIcon text={bounds} what="bounds" />
          </dd>
        </>
      )}
      {native && (
        <>
          <dt>As exponential</dt>
          <dd>
            <b>within {percent(native.error)}</b>{' '}
            <span>
              at any quantile, at native schema&nbsp;{native.schema}
              {native.buckets !== undefined && ` with at most ${plural(native.buckets, 'bucket')}`}
            </span>
          </dd>
        </>
      )}
    </dl>
  );
}

const Judged = memo(function Judged({
  distribution,
  selected,
  unit,
}: {
  distribution: Distribution | undefined;
  /** Whether it is only the selected heatmap's. */
  selected: boolean;
  unit: Unit;
}) {
  const advice = distribution && adviseOn(distribution, unit);
  return (
    <section className={`panel ${classes.panel}`} aria-label="Bucket layout">
      <h3 className="panel-title">Bucket layout</h3>
      {distribution && advice ? (
        <Advice {...{ advice, distribution, unit }} />
      ) : (
        <p className={classes.nothing}>
          {distribution?.total ? 'Add a +Inf bucket first.' : 'There are no observations to judge it by.'}
        </p>
      )}
      {selected && <span className={classes.scope}>This is for the selected series.</span>}
    </section>
  );
});

/** Advice on the buckets of the selected series or small multiple, or else of the whole. */
export function AdvicePanel({ viewer, whole }: { viewer: Viewer; whole: Distribution | undefined }) {
  const { heatmap, column } = viewer.focus;
  // A moment says too little about a layout: the buckets that it leaves empty may be an incident's.
  const own = column?.labels ? column.distribution : viewer.split === undefined ? undefined : heatmap?.total;
  return <Judged distribution={own ?? whole} selected={own !== undefined} unit={viewer.scene.unit} />;
}
