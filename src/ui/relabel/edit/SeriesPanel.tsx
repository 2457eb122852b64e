import { Checkbox, SegmentedControl } from '@mantine/core';
import { plural } from '../../../model/text/strings';
import type { Setup } from '../../../relabel/setup';
import { toFailure } from '../../../sources/source-error';
import { Callout } from '../../shared/Callout';
import { CommittedInput } from '../../shared/CommittedInput';
import { useSelection } from '../../shared/source/selection';
import { changeInputs, showSourceSeries, useCase } from '../state/store';
import type { Series } from '../state/use-inputs';
import classes from './panels.module.css';
import { TypedInputs } from './TypedInputs';

function SourceSeries({ series }: { series: Series }) {
  const { items, active, selector, truncated, loading, error } = series;
  return (
    <>
      <div className={`caption cluster ${classes.status}`}>
        <CommittedInput
          aria-label="Series selector"
          className={classes.choice}
          placeholder="All series, or a selector"
          value={selector}
          onCommit={(text) => void changeInputs('series', { selector: text })}
        />
        <span role="status">
          {loading
            ? 'Loading…'
            : !error && `${truncated ? 'Only the first ' : ''}${plural(items.length, 'series', 'series')}`}
          {active?.info.remote && items.length > 0 && ", as the server's own rules left them"}
        </span>
      </div>
      <div className={classes.callouts} role="alert">
        {error ? <Callout level="error">{toFailure(error).message}</Callout> : null}
      </div>
    </>
  );
}

interface Props {
  setup: Setup | undefined;
  series: Series;
  hasTarget: boolean;
}

export function SeriesPanel({ setup, series, hasTarget }: Props) {
  const from = useCase((state) => state.seriesFrom);
  const attach = useCase((state) => state.attach);
  const sourceName = useSelection((state) => state.selection?.label);
  const sources = [
    { value: 'typed', label: 'Typed' },
    { value: 'source', label: <span className={classes.sourceName}>{sourceName ?? 'Source'}</span> },
  ];
  const chooseSource = (value: string) =>
    value === 'typed' ? changeInputs('series', { seriesFrom: 'typed' }) : showSourceSeries();
  return (
    <div className={`panel ${classes.panel} ${classes.series}`}>
      <div className={`cluster ${classes.header}`}>
        <h2>Series</h2>
        <SegmentedControl
          aria-label="Where the series come from"
          data={sources}
          value={from}
          onChange={chooseSource}
        />
        {setup?.listStage === 'target' && series.items.length > 0 && (
          <span className="dim">Not used by target rules</span>
        )}
        {hasTarget && !setup?.listStage && (
          <Checkbox
            className={classes.tools}
            mr={6}
            label="Scraped from the chosen target"
            checked={attach}
            onChange={(event) => useCase.setState({ attach: event.currentTarget.checked })}
          />
        )}
      </div>
      {from === 'typed' ? <TypedInputs subject="series" /> : <SourceSeries series={series} />}
    </div>
  );
}
