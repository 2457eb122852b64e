import { Button, Tooltip } from '@mantine/core';
import { IconFocus2 } from '@tabler/icons-react';
import type { Change, Evidence, Finding, Fix, Outcome } from '../../explain/findings/finding';
import { formatSeries, keepLabels, labelNames, METRIC_NAME } from '../../model/labels/labels';
import { seriesCount } from '../../model/text/prose';
import { plural } from '../../model/text/strings';
import type { Expr } from '../../promql/ast';
import type { PreparedQuery } from '../../promql/variables';
import { Callout } from '../shared/Callout';
import { IconButton } from '../shared/IconButton';
import { Sentence } from '../shared/Sentence';
import { SeriesName } from '../shared/SeriesName';
import classes from './Findings.module.css';

function outcomeText({ count, failure }: Outcome): string {
  return failure || count === 0 ? 'fixes this part' : `gives ${seriesCount(count)}`;
}

function Preview({ fix: { change, outcome } }: { fix: Fix }) {
  const rest = outcome.failure ? 'the whole query then fails further on' : 'the whole query is then empty';
  return (
    <>
      {change.kind === 'query' && <pre className={classes.preview}>{change.source.trim()}</pre>}
      Tried on the data:{' '}
      {outcome.count > 0 ? `it gives ${seriesCount(outcome.count)}` : `this part gives a result, but ${rest}`}
      .
    </>
  );
}

/** In a longer one, the labels that matter would be hard to find among the rest. */
const MAX_SERIES_LENGTH = 110;

function EvidenceRows({ evidence: { rows, marked } }: { evidence: Evidence }) {
  return (
    <ul className={classes.evidence}>
      {rows.map(({ side, labels }, i) => {
        const long = marked.length > 0 && formatSeries(labels).length > MAX_SERIES_LENGTH;
        const shown = long ? keepLabels(labels, [METRIC_NAME, ...marked]) : labels;
        const hidden = labelNames(labels).length - labelNames(shown).length;
        return (
          <li key={i} title={formatSeries(labels)}>
            {side && <span className={classes.side}>{side} </span>}
            <SeriesName labels={shown} marked={marked} />
            {hidden > 0 && <span className="dim"> and {plural(hidden, 'other label')}</span>}
          </li>
        );
      })}
    </ul>
  );
}

interface Props {
  finding: Finding;
  prepared: PreparedQuery;
  onApply: (change: Change) => void;
  onSelect: (node: Expr) => void;
}

export function FindingItem({ finding, prepared, onApply, onSelect }: Props) {
  const { level, title, detail, evidence, fixes, node } = finding;
  const show = prepared.errors.length === 0 && (
    <IconButton label="Show in the tree" icon={IconFocus2} size="sm" onClick={() => onSelect(node)} />
  );
  return (
    <li className={classes.item}>
      <Callout level={level} actions={show}>
        <p className={classes.text}>
          <strong className={classes.title}>
            <Sentence prose={title} />
          </strong>{' '}
          <span className="dim">
            <Sentence prose={detail} />
          </span>
        </p>
        {evidence && <EvidenceRows evidence={evidence} />}
        {fixes.length > 0 && (
          <div className={classes.fixes}>
            {fixes.map((fix, i) => (
              <Tooltip key={i} label={<Preview fix={fix} />} maw={640} position="bottom-start">
                <Button
                  size="compact-xs"
                  variant="default"
                  classNames={{ root: classes.fix, label: classes.fixLabel }}
                  onClick={() => onApply(fix.change)}
                >
                  <Sentence prose={fix.label} />{' '}
                  <span className={classes.outcome}>{outcomeText(fix.outcome)}</span>
                </Button>
              </Tooltip>
            ))}
          </div>
        )}
      </Callout>
    </li>
  );
}
