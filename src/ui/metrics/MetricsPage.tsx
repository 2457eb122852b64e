import { useEffect, useMemo } from 'react';
import { catchUpClock } from '../shared/source/clock';
import { Callout } from '../shared/Callout';
import { updateParams, useParams, useRoute } from '../shared/route';
import { MetricBrowser } from './MetricBrowser';
import classes from './MetricBrowser.module.css';
import { readView, viewParams, type ChangeView } from './view';

const change: ChangeView = (changes) => {
  const { view } = readView(useRoute.getState().params);
  const isTyping = Object.keys(changes).join() === 'search';
  // What is opened is counted as it is now, however long the page has been up.
  if (changes.metric || (changes.label && !view.metric)) catchUpClock();
  updateParams(viewParams({ ...view, ...changes }), { replace: isTyping });
};

export default function MetricsPage() {
  useEffect(catchUpClock, []);
  const params = useParams();
  const { view, problem } = useMemo(() => readView(params), [params]);
  return (
    <div className={`page ${classes.page}`}>
      {problem && <Callout level="warning">{problem}</Callout>}
      <MetricBrowser view={view} change={change} />
    </div>
  );
}
