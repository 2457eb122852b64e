import { linkTo } from './route';

/** An `href` for a histogram's full view. Takes the name of its series (`x_bucket`, or a native `x`) or of its family. */
export function histogramLink(name: string): string {
  return linkTo('histograms', { metric: name });
}
