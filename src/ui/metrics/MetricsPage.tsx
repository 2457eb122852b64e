import { useMemo } from 'react';
import { Callout } from '../shared/Callout';
import { updateParams, useParams, useRoute } from '../shared/route';
import { useFreshClock } from '../shared/source/clock';
import { MetricBrowser } from './MetricBrowser';
import classes from './MetricBrowser.module.css';
import { readView, viewParams, type ChangeView } from './view';

const change: ChangeView = (changes) => {
  const { view } = readView(useRoute.getState().params);
  const isTyping = Object.keys(changes).join() === 'search';
  updateParams(viewParams({ ...view, ...changes }), { replace: isTyping });
};

function whatIsOpen(params: URLSearchParams): string {
  return params.get('metric') || (params.get('label') ?? '');
}

export default function MetricsPage() {
  useFreshClock(whatIsOpen);
  const params = useParams();
  const { view, warning } = useMemo(() => readView(params), [params]);
  return (
    <div className={`page ${classes.page}`}>
      {warning && <Callout level="warning">{warning}</Callout>}
      <MetricBrowser view={view} change={change} />
    </div>
  );
}
