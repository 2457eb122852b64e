import { Button } from '@mantine/core';
import { IconCheck, IconFocus2 } from '@tabler/icons-react';
import { useRef } from 'react';
import type { Evidence, QueryFix } from '../../explain/findings/check';
import { investigate } from '../../explain/findings/investigate';
import { formatSeries, keepLabels, labelNames, METRIC_NAME } from '../../model/labels/labels';
import { seriesCount } from '../../model/text/prose';
import { applyEdits } from '../../model/text/span';
import { plural } from '../../model/text/strings';
import type { StepGrid } from '../../model/time/time';
import type { Expr } from '../../promql/ast';
import type { PreparedQuery } from '../../promql/variables';
import { DiagnosticList, DiagnosticView } from '../shared/Diagnostic';
import { IconButton } from '../shared/IconButton';
import { SeriesName } from '../shared/SeriesName';
import { useCountedAsBusy } from '../shared/source/busy';
import { retryFailed, useAnswer } from '../shared/source/use-answers';
import classes from './Findings.module.css';

function describeFix({ edits, outcome: { count, failure } }: QueryFix, source: string) {
  const rest = failure ? 'the whole query then fails further on' : 'the whole query is then empty';
  const gives = `gives ${seriesCount(count)}`;
  const preview = (
    <>
      {edits.length > 0 && <pre className={classes.preview}>{applyEdits(source, edits).trim()}</pre>}
      Tried on the data: {count > 0 ? `it ${gives}` : `this subexpression gives a result, but ${rest}`}.
    </>
  );
  return { outcome: count > 0 ? gives : 'fixes this subexpression', preview };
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
            {side && <span className={`caption ${classes.side}`}>{side} </span>}
            <SeriesName labels={shown} marked={marked} />
            {hidden > 0 && <span className="dim"> and {plural(hidden, 'other label')}</span>}
          </li>
        );
      })}
    </ul>
  );
}

interface Props {
  prepared: PreparedQuery;
  time: number;
  grid: StepGrid;
  graphed: boolean;
  onFix: (source: string) => void;
  onTime: (time: number) => void;
  onVariable: (name: string, value: string) => void;
  onSelect: (node: Expr) => void;
}

/** Why a query is empty or fails, and what lint says about it. One slim line when there is nothing to say. */
export default function Findings(props: Props) {
  const { prepared, time, grid, graphed, onFix, onTime, onVariable, onSelect } = props;
  const region = useRef<HTMLElement>(null);
  const answer = useAnswer(
    {
      subject: ['findings', prepared.source, [...prepared.values]],
      moment: [time, grid, graphed, prepared.text],
      send: (client) => investigate(client, { query: prepared, time, grid, graphed }),
    },
    { priority: 'background', keepPrevious: true },
  );
  const { value: latest, outdated, failure, loading } = answer;
  const report = outdated ? undefined : latest;
  useCountedAsBusy(loading);

  const valid = prepared.errors.length === 0;
  const apply = ({ edits, variable, time: moveTo }: QueryFix) => {
    // The button goes with its finding, and would take the keyboard's place in the page with it.
    region.current?.focus({ preventScroll: true });
    if (variable) onVariable(variable.name, variable.value);
    else if (moveTo !== undefined) onTime(moveTo);
    else onFix(applyEdits(prepared.source, edits));
  };

  return (
    <section ref={region} className={classes.region} aria-label="Findings" aria-busy={loading} tabIndex={-1}>
      {/* The last query's findings hold their place, so that the page does not jump, but cannot be acted on. */}
      <DiagnosticList diagnostics={latest?.findings ?? []} className={classes.list} inert={!report}>
        {(finding) => (
          <DiagnosticView
            diagnostic={finding}
            onFix={apply}
            describeFix={(fix) => describeFix(fix, prepared.source)}
            actions={
              valid && (
                <IconButton
                  label="Show in the tree"
                  icon={IconFocus2}
                  size="sm"
                  onClick={() => onSelect(finding.node)}
                />
              )
            }
          >
            {finding.evidence && <EvidenceRows evidence={finding.evidence} />}
          </DiagnosticView>
        )}
      </DiagnosticList>
      <p className={`caption cluster ${classes.status}`} role="status">
        {failure ? (
          <>
            The query could not be checked: {failure.message}
            <Button size="compact-xs" variant="subtle" onClick={retryFailed}>
              Check again
            </Button>
          </>
        ) : !report ? (
          !latest?.findings.length && (
            <span className={classes.late}>Checking the query against the data…</span>
          )
        ) : report.cutShort ? (
          `The check is incomplete. ${report.cutShort}`
        ) : (
          report.findings.length === 0 && (
            <>
              {valid && <IconCheck size={14} stroke={2} color="var(--good)" aria-hidden />}
              {valid ? 'No findings' : 'The query is checked against the data once it is valid.'}
            </>
          )
        )}
      </p>
    </section>
  );
}
