import { DEFAULT_LOOKBACK } from '../../model/defaults';
import type { LibraryFile } from '../../sources/files/library';
import { DEMO_EXAMPLES } from '../shared/demo-examples';
import { linkTo, navigate, updateParams, useRoute } from '../shared/route';
import { readTimeChoice, timeChoiceParams } from '../shared/time/time-params';

function isIdle(onDemo: boolean): boolean {
  const { page, params } = useRoute.getState();
  if (page !== 'query') return false;
  const query = params.get('g0.expr') ?? '';
  const isExample = DEMO_EXAMPLES.some((example) => example.query === query);
  return !params.has('g1.expr') && (query === '' || (onDemo && isExample));
}

/** A time that was set for other data would show nothing. One that a link set for this data stays. */
function resetTimesOutside(files: readonly LibraryFile[]): void {
  const { params } = useRoute.getState();
  const spans = files.flatMap(({ report }) => report?.span ?? []);
  for (const name of params.keys()) {
    const prefix = /^(.*)(?:end|moment)_input$/.exec(name)?.[1];
    const time = prefix === undefined ? undefined : readTimeChoice(params, prefix).end;
    if (time === undefined || spans.some(({ start, end }) => time >= start && time <= end + DEFAULT_LOOKBACK))
      continue;
    updateParams(timeChoiceParams({}, prefix), { replace: true });
  }
}

/** Most files open on the Histograms page, so its code is fetched while the worker reads them. */
export function prepareFirstView(onDemo: boolean): void {
  // If this fails, the page says so when it is opened.
  if (isIdle(onDemo)) import('../histograms/HistogramsPage').catch(() => undefined);
}

/** Shows something of files that have just opened. Someone with a query or a case of their own stays with it. */
export function showFirstView(files: readonly LibraryFile[], onDemo: boolean): void {
  if (!isIdle(onDemo)) resetTimesOutside(files);
  else navigate(linkTo(files.some(({ report }) => report?.hasHistograms) ? 'histograms' : 'query'));
}
