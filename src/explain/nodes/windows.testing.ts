import { parseQuery } from '../../promql/parse';
import { END, probeOf } from '../shop.testing';
import { inputOf } from '../syntax';
import { explainWindow, seriesInWindow } from './window';

/** The explanation of a range function for each of its series. */
export async function windowsOf(source, query: string, time = END) {
  const call = parseQuery(query);
  const { probe } = await probeOf(source, { time });
  const siblings = (await seriesInWindow(inputOf(call), call, probe)).series.map(({ labels }) => labels);
  return Promise.all(siblings.map((labels) => explainWindow(inputOf(call), call, labels, siblings, probe)));
}
