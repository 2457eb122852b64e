import type { Completion } from '@codemirror/autocomplete';
import { namesRequest, suggestNames, type Scope } from '../../../metrics/names';
import { METRIC_NAME } from '../../../model/labels/labels';
import { nameMatcher } from '../../../model/labels/matchers';
import { escapeRegex } from '../../../model/labels/regex';
import { findFamily, type MetadataByFamily } from '../../../model/metadata';
import type { TimeRange } from '../../../model/time/time';
import type { Site } from '../../../promql/completion-site';
import { printLabel, printSelector, printValue } from '../../../promql/print';
import type { QueryClient } from '../../../sources/client/client';
import { metricHelp } from './help';
import { toCompletion } from './options';

/** What completion and help need from the page around the editor. */
export interface AssistContext {
  readonly client: QueryClient;
  /** What is known so far. */
  readonly metadata: MetadataByFamily;
  readonly range: TimeRange;
  /** Shows a line of help under the editor. */
  showHelp(text: string): void;
}

function metricOption(site: Site, text: string, name: string, metadata: MetadataByFamily): Completion {
  const selector = printSelector([nameMatcher(name)]);
  // A name in quotes goes inside the braces that follow.
  const joins = selector.startsWith('{') && text[site.to] === '{';
  const separator = text[site.to + 1] === '}' ? '' : ', ';
  const edit = joins ? { to: site.to + 1, insert: selector.slice(0, -1) + separator } : { insert: selector };
  const detail = findFamily(metadata, name)?.metadata.type ?? 'metric';
  return toCompletion(site, { label: name, detail, help: metricHelp(name, metadata), edit });
}

/** Metric names, label names or label values, narrowed by the selector so far. */
export async function dataOptions(site: Site, text: string, context: AssistContext): Promise<Completion[]> {
  const { client, range } = context;
  const list = async (label: string | undefined, selectors: Scope['selectors']) =>
    suggestNames((await client.send(namesRequest(label, { selectors, range }))).index, site.typed);
  if (site.kind === 'operand') {
    const names = await list(METRIC_NAME, []);
    // A large server's metadata is slow to come, and names are of use without it.
    const metadata = client.info.remote ? context.metadata : await client.metadata();
    return names.map((name) => metricOption(site, text, name, metadata));
  }
  if (site.kind === 'labelName') {
    const print = site.isArgument ? printValue : printLabel;
    const names = (await list(undefined, site.selectors)).filter(
      (name) => !site.taken.includes(name) && (name !== METRIC_NAME || site.typed.startsWith('_')),
    );
    return names.map((name) =>
      toCompletion(site, { label: name, detail: 'label', edit: { insert: print(name) } }),
    );
  }
  if (site.kind !== 'labelValue') return [];
  return (await list(site.label, site.selectors)).map((value) => {
    const literal = printValue(site.isRegex ? escapeRegex(value) : value);
    return toCompletion(site, {
      label: value,
      edit: { insert: site.isAlternative ? literal.slice(1, -1) : literal },
    });
  });
}
