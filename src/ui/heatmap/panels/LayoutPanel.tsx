import { Fragment, memo } from 'react';
import { assessLayout, type LayoutAssessment } from '../../../distribution/analysis/layout';
import { layoutsOf, type Distribution, type Interval } from '../../../distribution/cells/distribution';
import { formatBucket, formatEdge, formatShare } from '../../../distribution/text';
import { formatFloat } from '../../../model/text/numbers';
import { plural } from '../../../model/text/strings';
import { formatQuantity, type Unit } from '../../../model/text/units';
import { CopyIcon } from '../../shared/CopyIcon';
import { DiagnosticList } from '../../shared/Diagnostic';
import type { Viewer } from '../use-viewer';
import classes from './Panels.module.css';

const percent = (error: number) => formatQuantity(error, 'ratio', 2);

/** Neighbouring buckets are named together. */
function runsOf(buckets: readonly Interval[]): Interval[] {
  const runs: Interval[] = [];
  for (const { lower, upper } of buckets) {
    const joins = runs.at(-1)?.upper === lower;
    runs.push({ lower: (joins ? runs.pop()?.lower : undefined) ?? lower, upper });
  }
  return runs;
}

/** A line may break between them, but not between a number and its unit. */
function Items({ texts }: { texts: readonly string[] }) {
  return texts.map((text, i) => (
    <Fragment key={i}>
      {i > 0 && ', '}
      <span className={classes.item}>{text}</span>
    </Fragment>
  ));
}

interface AssessmentProps {
  assessment: LayoutAssessment;
  distribution: Distribution;
  unit: Unit;
}

function BucketUse({ assessment: { unused, mixed }, distribution, unit }: AssessmentProps) {
  if (unused) {
    const { buckets, of } = unused;
    return (
      <>
        <dt>Never used</dt>
        <dd>
          <b>{buckets.length > 0 ? `${buckets.length} of ${plural(of, 'bucket')}` : 'none'}</b>{' '}
          <span>
            {mixed ? (
              `in ${plural(layoutsOf(distribution).length, 'layout')}`
            ) : (
              <Items texts={runsOf(buckets).map((run) => formatBucket(run, 'classic', unit))} />
            )}
          </span>
        </dd>
      </>
    );
  }
  if (mixed) return null;
  return (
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
  );
}

/** The changes are in words. The whole list is exact, so that the bounds that stay keep their `le`. */
function BetterBounds({ assessment: { better, p99Error }, unit }: AssessmentProps) {
  if (!better) return null;
  const bounds = better.bounds.map(formatFloat).join(', ');
  const listed = (edges: readonly number[]) => <Items texts={edges.map((edge) => formatEdge(edge, unit))} />;
  return (
    <>
      <dt>Better bounds</dt>
      <dd className={classes.bounds}>
        <div title={bounds}>
          <b>add</b> {listed(better.added)}
          {better.dropped.length > 0 && (
            <>
              ; <b>drop</b> {listed(better.dropped)}
            </>
          )}{' '}
          {better.p99Error < p99Error && <span>to keep p99 within {percent(better.p99Error)}</span>}
        </div>
        <CopyIcon text={bounds} what="bounds" />
      </dd>
    </>
  );
}

function Assessment(props: AssessmentProps) {
  const { assessment, distribution, unit } = props;
  const { mixed, overflow, p99Error, p99Bucket, native } = assessment;
  return (
    <dl className={classes.assessment}>
      <dt>Error at p99</dt>
      <dd>
        <b>{Number.isFinite(p99Error) ? `up to ${percent(p99Error)}` : 'unbounded'}</b>{' '}
        <span>
          in <Items texts={[formatBucket(p99Bucket, distribution.kind, unit)]} />
          {mixed && ' of the sum'}
        </span>
      </dd>
      <dt>Overflow into +Inf</dt>
      <dd>
        {mixed === 'joined' && overflow > 0 ? (
          <span>unknown; at most {formatShare(overflow)}</span>
        ) : (
          <b>{overflow > 0 ? formatShare(overflow) : 'none'}</b>
        )}
      </dd>
      <BucketUse {...props} />
      <BetterBounds {...props} />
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

interface Props {
  distribution: Distribution | undefined;
  /** Whether it is only the selected heatmap's. */
  selected: boolean;
  unit: Unit;
  threshold: number | undefined;
}

const Assessed = memo(function Assessed({ distribution, selected, unit, threshold }: Props) {
  const assessment = distribution && assessLayout(distribution, unit, threshold);
  return (
    <section className={`panel ${classes.panel}`} aria-label="Bucket layout">
      <h3>Bucket layout</h3>
      {distribution && assessment ? (
        <Assessment {...{ assessment, distribution, unit }} />
      ) : (
        <p className={classes.nothing}>
          {distribution?.total ? 'Add a +Inf bucket first.' : 'There are no observations to judge it by.'}
        </p>
      )}
      <DiagnosticList diagnostics={assessment?.diagnostics ?? []} className={classes.findings} />
      {selected && <span className="caption">This is for the selected series.</span>}
    </section>
  );
});

/** The buckets of the selected series or small multiple, or else of the whole. */
export function LayoutPanel({ viewer, whole }: { viewer: Viewer; whole: Distribution | undefined }) {
  const { heatmap, column } = viewer.focus;
  // A moment says too little about a layout: the buckets that it leaves empty may be an incident's.
  const own = column?.labels ? column.distribution : viewer.split === undefined ? undefined : heatmap?.total;
  const { threshold, suggestion } = viewer.slo;
  return (
    <Assessed
      distribution={own ?? whole}
      selected={own !== undefined}
      unit={viewer.scene.unit}
      threshold={suggestion ? undefined : threshold}
    />
  );
}
