import { useState } from 'react';
import {
  errorBudget,
  shareUnder,
  type Bounded,
  type ShareUnder,
} from '../../../distribution/analysis/estimates';
import { thresholdQueries } from '../../../distribution/load/recipe';
import type { Summary } from '../../../distribution/load/view';
import { formatShare, parseQuantiles, parseQuantity } from '../../../distribution/wording';
import { formatSelector } from '../../../model/matchers';
import { formatFloat } from '../../../model/numbers';
import { formatQuantity, type Unit } from '../../../model/units';
import { CommittedInput } from '../../shared/CommittedInput';
import { updateParams, useParams } from '../../shared/route';
import { useActiveSource } from '../../shared/source/active-source';
import { useSourceQuery } from '../../shared/source/use-source-query';
import { readTimeChoice } from '../../shared/time/time-params';
import { setThreshold, useThreshold } from '../threshold';
import { searchRange } from '../use-histograms';
import classes from './Panels.module.css';
import { QueryLine } from './QueryLine';

interface Props {
  summary: Summary;
  threshold: number | undefined;
  objective: number;
  unit: Unit;
  /** Whether the summary is of a selection rather than of the whole view. */
  selected: boolean;
}

interface FigureProps {
  label: string;
  value: Bounded;
  format: (value: number) => string;
  alarming?: boolean;
}

function Figure({ label, value: { estimate, least, most }, format, alarming }: FigureProps) {
  return (
    <div>
      <dt>{label}</dt>
      <dd className={classes.figure} data-alarming={alarming || undefined}>
        <data value={formatFloat(estimate)} title={formatFloat(estimate)}>
          {format(estimate)}
        </data>
      </dd>
      <dd>{least === most ? 'exact' : `estimated; between ${format(least)} and ${format(most)}`}</dd>
    </div>
  );
}

function Queries({
  summary: { recipe, time },
  share,
  ...target
}: Omit<Props, 'unit' | 'selected'> & { threshold: number; share: ShareUnder }) {
  const range = searchRange(useActiveSource(), readTimeChoice(useParams()));
  const selectors = [formatSelector(recipe.matchers)];
  const { data } = useSourceQuery(
    ['histograms', 'bounds', selectors, range],
    (source, signal) => source.labelValues('le', { selectors, range }, signal),
    { enabled: recipe.form === 'le' },
  );
  const queries = thresholdQueries(recipe, target, share, data?.result ?? []);
  const titled = [
    ['Share', queries.share],
    ['Least share', queries.least],
    ['Greatest share', queries.most],
    ['Error budget left', queries.budgetLeft],
    ['Burn rate', queries.burnRate],
  ] as const;
  return titled.map(
    ([title, query]) =>
      query && <QueryLine key={title} {...{ title, query }} tab="table" time={{ end: time }} />,
  );
}

function commitObjective(text: string): string | undefined {
  const [objective, extra] = parseQuantiles(text.replace(/^(.*?)\s*%$/, 'p$1')) ?? [];
  if (!(objective < 1) || extra !== undefined) return 'Write a share below 100%, such as 99.9%.';
  updateParams({ objective: formatFloat(objective) }, { replace: true });
  return undefined;
}

/** The share of observations under a threshold, and what that leaves of an objective's error budget. */
export function ThresholdPanel({ summary, threshold: settled, objective, unit, selected }: Props) {
  const threshold = useThreshold(settled);
  const [withQueries, setWithQueries] = useState(false);
  const { distribution } = summary;
  const share = distribution && threshold !== undefined ? shareUnder(distribution, threshold) : undefined;
  const budget = share && errorBudget(share, objective);
  const commitThreshold = (text: string) => {
    const value = parseQuantity(text, unit);
    if (text !== '' && !Number.isFinite(value))
      return `Write a number, such as ${formatQuantity(settled ?? 1, unit)}.`;
    setThreshold(value);
    return undefined;
  };
  return (
    <section className={`panel ${classes.panel}`} aria-label="Threshold and objective">
      <div className={classes.inputs}>
        <h3 className="panel-title">Threshold</h3>
        <CommittedInput
          aria-label="Threshold value"
          value={threshold === undefined ? '' : formatQuantity(threshold, unit, 6)}
          onCommit={commitThreshold}
        />
        <span className="dim" aria-hidden>
          Objective
        </span>
        <CommittedInput
          aria-label="Objective"
          value={formatQuantity(objective, 'ratio', 10)}
          onCommit={commitObjective}
        />
      </div>
      {share && budget && threshold !== undefined ? (
        <>
          <dl className={classes.figures}>
            <Figure label="At or under it" value={share} format={formatShare} />
            <Figure
              label="Error budget left"
              value={budget.left}
              format={formatShare}
              alarming={budget.left.estimate < 0}
            />
            <Figure
              label="Burn rate"
              value={budget.burnRate}
              format={(rate) => `${formatQuantity(rate)}×`}
              alarming={budget.burnRate.estimate > 1}
            />
          </dl>
          {selected && <span className={classes.scope}>These are for the selection.</span>}
          <details
            className={classes.more}
            open={withQueries}
            onToggle={(event) => setWithQueries(event.currentTarget.open)}
          >
            <summary>
              {summary.recipe.form === 'vmrange'
                ? 'MetricsQL for these, which needs VictoriaMetrics'
                : 'PromQL for these'}
            </summary>
            {withQueries && <Queries {...{ summary, share, threshold, objective }} />}
          </details>
        </>
      ) : (
        <p className={classes.nothing}>
          {distribution?.flaws.includes('no-infinity')
            ? 'Without a +Inf bucket the whole is unknown, and so is any share of it.'
            : distribution?.total
              ? 'Write a threshold to see the share under it.'
              : 'There are no observations to take a share of.'}
        </p>
      )}
    </section>
  );
}
