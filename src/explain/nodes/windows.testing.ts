import { parseQuery } from '../../promql/parse';
import { END, querierOf } from '../shop.testing';
import { inputOf } from '../syntax';
import { explainWindow, seriesInWindow } from './window';

/** The explanation of a range function for each of its series. */
export async function windowsOf(source, query: string, time = END) {
  const call = parseQuery(query);
  const { querier } = await querierOf(source, { time });
  const siblings = (await seriesInWindow(inputOf(call), call, querier)).series.map(({ labels }) => labels);
  return Promise.all(siblings.map((labels) => explainWindow(inputOf(call), call, labels, siblings, querier)));
}
