import { Button } from '@mantine/core';
import { IconChevronLeft } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { histogramRequest, type HistogramMetric } from '../../distribution/load/catalogue';
import { viewRequest } from '../../distribution/load/load-view';
import { kindOf } from '../../distribution/load/view';
import { nameMatcher, oneOf } from '../../model/labels/matchers';
import { OTHER_SERIES, readDisplay } from '../heatmap/heatmap-params';
import { Outdated } from '../heatmap/Outdated';
import { SplitSelect } from '../heatmap/SplitSelect';
import { FILTER_PREFIX } from '../shared/histogram-link';
import { linkTo, updateParams, useParams } from '../shared/route';
import { useActiveSource } from '../shared/source/active-source';
import { useFreshClock } from '../shared/source/clock';
import { retryFailed, useAnswer } from '../shared/source/use-answers';
import { EmptyState, ErrorState, LoadingState } from '../shared/States';
import { readTimeChoice, timeChoiceParams } from '../shared/time/time-params';
import { Gallery } from './Gallery';
import classes from './Histograms.module.css';
import { LabelFilter } from './LabelFilter';
import { LoadedView } from './LoadedView';
import { PageTime } from './PageTime';
import { readViewState, searchRange, viewTimes } from './view-params';

const FAILED = 'The histogram could not be loaded';

function Heading({ title, children }: { title: string; children?: ReactNode }) {
  const params = useParams();
  const time = timeChoiceParams(readTimeChoice(params));
  return (
    <div className={`cluster ${classes.row}`}>
      <div className={`cluster ${classes.title}`}>
        <a className={classes.back} href={linkTo('histograms', time)}>
          <IconChevronLeft size={14} aria-hidden />
          All histograms
        </a>
        <h2>{title}</h2>
        {children}
      </div>
      <PageTime withStep={!readViewState(params).acrossSeries} />
    </div>
  );
}

function Found({ metric, labels }: { metric: HistogramMetric; labels: readonly string[] }) {
  const params = useParams();
  const active = useActiveSource();
  const choice = readTimeChoice(params);
  const state = readViewState(params);
  const { window, gauge, acrossSeries, lifetime } = state;
  const split = labels.find((label) => label === state.split);
  const filters = [...state.filters].map(([label, values]) => oneOf(label, values));
  const { order } = readDisplay(params);
  const wanted = { metric, filters, split, window, gauge, acrossSeries, lifetime, order, withLosses: true };
  const request = viewRequest({ ...wanted, ...viewTimes(active, choice) });
  const { value: view, failure, stale = false } = useAnswer(request, { keepPrevious: true });
  const content = () => {
    if (failure) return <ErrorState title={FAILED} error={failure} onRetry={retryFailed} />;
    if (!view) return <LoadingState />;
    if (view.heatmaps.length > 0) return <LoadedView {...{ metric, view, state, stale }} />;
    const reset = (
      <Button component="a" variant="default" href={linkTo('histograms', { metric: metric.name })}>
        Reset the view
      </Button>
    );
    return (
      <Outdated when={stale}>
        <EmptyState title="Nothing to draw" actions={reset}>
          No series {filters.length > 0 && 'that matches the filters '}has{' '}
          {view.query.over?.func === 'rate'
            ? 'two samples within a rate window'
            : acrossSeries && !lifetime && !view.gauge
              ? 'two samples'
              : 'samples'}{' '}
          in this time range.
        </EmptyState>
      </Outdated>
    );
  };
  return (
    <div className="page">
      <Heading title={metric.family}>
        <span className={classes.kind}>
          {kindOf(metric, view).replace('NHCB', 'native, custom buckets (NHCB)')}
        </span>
        {metric.help && (
          <span className={`truncate ${classes.help}`} title={metric.help}>
            {metric.help}
          </span>
        )}
      </Heading>
      {labels.length + state.filters.size > 0 && (
        <div className={`cluster ${classes.filters}`} role="group" aria-label="Label filters">
          {[...new Set([...labels, ...state.filters.keys()])].map((label) => (
            <LabelFilter
              key={label}
              label={label}
              chosen={state.filters.get(label) ?? []}
              matchers={[nameMatcher(metric.name), ...filters.filter(({ name }) => name !== label)]}
              range={searchRange(active, choice)}
              onChange={(values) => updateParams({ [FILTER_PREFIX + label]: values, ...OTHER_SERIES })}
            />
          ))}
          <SplitSelect
            labels={labels}
            value={split}
            onChange={(label) => updateParams({ split: label, ...OTHER_SERIES })}
          />
        </div>
      )}
      {content()}
    </div>
  );
}

/** One histogram's full view. */
function HistogramDetail({ name }: { name: string }) {
  const active = useActiveSource();
  const { label, info } = active;
  const range = searchRange(active, readTimeChoice(useParams()));
  const { value: found, failure } = useAnswer(histogramRequest(name, range));
  if (found) return <Found {...found} />;
  const seeAll = (
    <Button component="a" variant="default" href={linkTo('histograms')}>
      See the histograms that it has
    </Button>
  );
  const content = () => {
    if (failure) return <ErrorState title={FAILED} error={failure} onRetry={retryFailed} />;
    if (found === undefined) return <LoadingState />;
    return (
      <EmptyState title={`${label} has no histogram of this name`} actions={seeAll}>
        {info.remote ? 'It may have had one at another time.' : 'The link may be for another source.'}
      </EmptyState>
    );
  };
  return (
    <div className="page">
      <Heading title={name} />
      {content()}
    </div>
  );
}

const metricIn = (params: URLSearchParams) => params.get('metric') ?? '';

export default function HistogramsPage() {
  const name = useParams().get('metric');
  useFreshClock(metricIn);
  return name ? <HistogramDetail key={name} name={name} /> : <Gallery />;
}
