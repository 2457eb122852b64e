import type { Completion } from '@codemirror/autocomplete';
import { namesRequest, suggestNames, type Scope } from '../../../metrics/names';
import { METRIC_NAME } from '../../../model/labels/labels';
import { nameMatcher } from '../../../model/labels/matchers';
import { escapeRegex } from '../../../model/labels/regex';
import { findFamily, type MetadataByFamily } from '../../../model/metadata';
import type { TimeRange } from '../../../model/time/time';
import type { CursorContext } from '../../../promql/cursor-context';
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

function metricOption(
  cursor: CursorContext,
  text: string,
  name: string,
  metadata: MetadataByFamily,
): Completion {
  const selector = printSelector([nameMatcher(name)]);
  // A name in quotes goes inside the braces that follow.
  const joins = selector.startsWith('{') && text[cursor.to] === '{';
  const separator = text[cursor.to + 1] === '}' ? '' : ', ';
  const edit = joins
    ? { to: cursor.to + 1, insert: selector.slice(0, -1) + separator }
    : { insert: selector };
  const detail = findFamily(metadata, name)?.metadata.type ?? 'metric';
  return toCompletion(cursor, { label: name, detail, help: metricHelp(name, metadata), edit });
}

/** Metric names, label names or label values, narrowed by the selector so far. */
export async function dataOptions(
  cursor: CursorContext,
  text: string,
  context: AssistContext,
): Promise<Completion[]> {
  const { client, range } = context;
  const list = async (label: string | undefined, selectors: Scope['selectors']) =>
    suggestNames((await client.send(namesRequest(label, { selectors, range }))).index, cursor.typed);
  if (cursor.kind === 'operand') {
    const names = await list(METRIC_NAME, []);
    // A large server's metadata is slow to come, and names are of use without it.
    const metadata = client.info.remote ? context.metadata : await client.metadata();
    return names.map((name) => metricOption(cursor, text, name, metadata));
  }
  if (cursor.kind === 'labelName') {
    const print = cursor.isArgument ? printValue : printLabel;
    const names = (await list(undefined, cursor.selectors)).filter(
      (name) => !cursor.taken.includes(name) && (name !== METRIC_NAME || cursor.typed.startsWith('_')),
    );
    return names.map((name) =>
      toCompletion(cursor, { label: name, detail: 'label', edit: { insert: print(name) } }),
    );
  }
  if (cursor.kind !== 'labelValue') return [];
  return (await list(cursor.label, cursor.selectors)).map((value) => {
    const literal = printValue(cursor.isRegex ? escapeRegex(value) : value);
    return toCompletion(cursor, {
      label: value,
      edit: { insert: cursor.isAlternative ? literal.slice(1, -1) : literal },
    });
  });
}
