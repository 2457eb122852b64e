import { Button, TextInput } from '@mantine/core';
import { useIntersection } from '@mantine/hooks';
import { IconChartHistogram, IconSearch } from '@tabler/icons-react';
import { useEffect, useState } from 'react';
import { estimateQuantile } from '../../distribution/analysis/estimates';
import { isUndercounted, type Distribution } from '../../distribution/cells/distribution';
import { catalogueRequest, searchHistograms, type HistogramMetric } from '../../distribution/load/catalogue';
import { SampleBudget } from '../../distribution/load/preview';
import { kindOf } from '../../distribution/load/view';
import { quantileName, zeroIfNear } from '../../distribution/text';
import { plural } from '../../model/text/strings';
import { formatQuantity, type Unit } from '../../model/text/units';
import { formatEstimate } from '../heatmap/describe';
import { CsvButton } from '../heatmap/Downloads';
import { Outdated } from '../heatmap/Outdated';
import { Callout } from '../shared/Callout';
import { Quantity } from '../shared/Quantity';
import { linkTo, navigate, updateParams, useParams } from '../shared/route';
import { useActiveSource } from '../shared/source/active-source';
import { retryFailed, useAnswer } from '../shared/source/use-answers';
import { useMetadata } from '../shared/source/use-metadata';
import { EmptyState, ErrorState, LoadingState } from '../shared/States';
import { readTimeChoice, timeChoiceParams } from '../shared/time/time-params';
import classes from './Gallery.module.css';
import { PreviewBody, usePreview } from './HistogramPreview';
import page from './Histograms.module.css';
import { PageTime } from './PageTime';
import { searchRange } from './view-params';

function Figures({ total, unit, perSecond }: { total: Distribution; unit: Unit; perSecond: boolean }) {
  const quantile = (share: number) => {
    const estimate = estimateQuantile(total, share);
    if (!estimate || Number.isNaN(estimate.value)) return null;
    const { lower, upper } = estimate.bucket;
    // In an open-ended bucket the estimate says less than the bound does.
    const [sign, value] =
      upper === Infinity
        ? ['>', lower]
        : lower === -Infinity
          ? ['≤', upper]
          : ['≈', zeroIfNear(estimate.value)];
    return (
      <span title={formatEstimate(estimate, unit)}>
        {quantileName(share)} {sign} <b>{formatQuantity(value, unit, sign === '≈' ? 2 : 4)}</b>
      </span>
    );
  };
  return (
    <>
      <span>
        {perSecond ? 'rate ' : 'count '}
        {isUndercounted(total) ? '≥ ' : !perSecond && !Number.isInteger(total.total) && '≈ '}
        <b>
          <Quantity value={total.total} />
          {perSecond && '/s'}
        </b>
      </span>
      {quantile(0.5)}
      {quantile(0.99)}
    </>
  );
}

/** Asks for its data only while it is in view or near it. */
function GalleryCard({ metric, budget }: { metric: HistogramMetric; budget: SampleBudget }) {
  const choice = readTimeChoice(useParams());
  const { ref, entry } = useIntersection({ rootMargin: '120px' });
  const preview = usePreview(metric, { choice, budget, inView: entry?.isIntersecting ?? false });
  const { view, stale } = preview;
  const opens = !preview.withheld && !preview.failure;
  const heatmap = view?.heatmaps.at(0);
  const link = linkTo('histograms', { metric: metric.name, ...timeChoiceParams(choice) });
  const open = () => {
    navigate(link);
    scrollTo(0, 0);
  };
  return (
    <li ref={ref} className={`panel ${classes.card}`}>
      <div className={classes.title}>
        <a href={link} title={metric.help ? `${metric.family}\n${metric.help}` : metric.family}>
          <bdi>{metric.family}</bdi>
        </a>
      </div>
      <Outdated when={stale}>
        <div className={classes.preview} data-opens={opens} onClick={opens ? open : undefined}>
          <PreviewBody metric={metric} preview={preview} />
        </div>
        <div className={`caption cluster ${classes.foot}`}>
          {heatmap?.total && (
            <Figures total={heatmap.total} unit={metric.unit} perSecond={view?.totalMeasure === 'rate'} />
          )}
          <span className={page.kind}>{kindOf(metric, view)}</span>
          {heatmap && <CsvButton heatmap={heatmap} name={metric.family} />}
        </div>
      </Outdated>
    </li>
  );
}

/** Cards are added this many at a time, as the end of the list comes near. */
const BATCH = 48;

function Cards({ histograms, budget }: { histograms: readonly HistogramMetric[]; budget: SampleBudget }) {
  const [count, setCount] = useState(BATCH);
  const { ref, entry } = useIntersection({ rootMargin: '1000px' });
  useEffect(() => {
    if (entry?.isIntersecting) setCount((shown) => shown + BATCH);
  }, [entry]);
  return (
    <>
      <ul className={classes.cards} aria-label="Histograms">
        {histograms.slice(0, count).map((metric) => (
          <GalleryCard key={metric.name} metric={metric} budget={budget} />
        ))}
      </ul>
      {count < histograms.length && <div key={count} ref={ref} />}
    </>
  );
}

function NoHistograms() {
  const { label, info } = useActiveSource();
  const summaries = [...useMetadata().metadata.values()].filter(({ type }) => type === 'summary').length;
  const action = (
    <Button component="a" variant="default" href={linkTo('metrics')}>
      Browse its metrics
    </Button>
  );
  return (
    <EmptyState
      title={`No histograms in ${label}`}
      icon={<IconChartHistogram size={28} stroke={1.4} />}
      actions={action}
    >
      No series{info.remote && ' in this time range'} is a native histogram or has an <code>le</code> or{' '}
      <code>vmrange</code> label.
      {summaries > 0 &&
        ` It has ${plural(summaries, 'summary', 'summaries')}, but a summary has quantiles and no buckets to draw.`}
    </EmptyState>
  );
}

export function Gallery() {
  const params = useParams();
  const active = useActiveSource();
  const [budget] = useState(() => new SampleBudget());
  const search = params.get('search') ?? '';
  const thorough = params.get('thorough') === '1';
  const request = catalogueRequest(searchRange(active, readTimeChoice(params)), thorough);
  const { value: catalogue, failure, outdated } = useAnswer(request, { keepPrevious: true });
  const found = searchHistograms(catalogue?.histograms ?? [], search);
  const setSearch = (text: string) => updateParams({ search: text || undefined }, { replace: true });
  const content = () => {
    if (failure)
      return <ErrorState title="The histograms could not be listed" error={failure} onRetry={retryFailed} />;
    if (!catalogue) return <LoadingState label="Looking for histograms…" />;
    if (catalogue.histograms.length === 0) return <NoHistograms />;
    if (found.length > 0) return <Cards histograms={found} budget={budget} />;
    const clear = (
      <Button variant="default" onClick={() => setSearch('')}>
        Clear the search
      </Button>
    );
    return <EmptyState title={`No histogram's name or help has “${search}”`} actions={clear} />;
  };
  const testAll = (
    <Button
      variant="default"
      size="compact-xs"
      loading={thorough && outdated}
      onClick={() => updateParams({ thorough: '1' })}
    >
      Test them
    </Button>
  );
  return (
    <div className="page">
      <div className={`cluster ${page.row}`}>
        <TextInput
          type="search"
          className={classes.search}
          aria-label="Search histograms"
          placeholder="Search histograms"
          leftSection={<IconSearch size={14} aria-hidden />}
          value={search}
          onChange={(event) => setSearch(event.currentTarget.value)}
        />
        <span className="dim" role="status">
          {catalogue &&
            `${search ? `${found.length} of ` : ''}${plural(catalogue.histograms.length, 'histogram')}`}
          {active.info.singleScrape &&
            found.length > 0 &&
            ' in one scrape: a column for each series, and their sum as bars'}
        </span>
        <PageTime withStep={false} />
      </div>
      {content()}
      {catalogue && catalogue.untested > 0 && (
        <Callout level="info" actions={testAll}>
          The server gives no type for {plural(catalogue.untested, 'other metric')}. Any could be a native
          histogram; finding out reads the latest sample of each of their series.
        </Callout>
      )}
    </div>
  );
}
