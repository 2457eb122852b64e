import { getLabel, METRIC_NAME, withLabel, type Labels } from '../../model/labels/labels';
import { compileRegex, RegexError, type Regex } from '../../model/labels/regex';
import { compileTemplate } from '../../model/labels/replacement';
import { QueryError } from '../../model/query-error';
import { hasStrayBytes, quote } from '../../model/text/strings';
import type { Call, Expr } from '../../promql/ast';
import { MAX_LABEL_LENGTH, overLimit } from '../budget';
import { stringOf, vectorOf, type Context } from '../context';
import { mergeRepeats } from '../vectors/names';
import { withSeries, type SeriesLabels, type Vector } from '../vectors/vector';
import type { FunctionFamily } from './definition';

const CHARACTERS_PER_POINT = 8;

function labelNameOf(argument: Expr, role: string, call: Call): string {
  const name = stringOf(argument);
  if (name !== '' && !hasStrayBytes(name)) return name;
  throw new QueryError('execution', `invalid ${role} label name in ${call.name}(): ${quote(name)}`, argument);
}

function regexOf(argument: Expr): Regex {
  try {
    return compileRegex(stringOf(argument));
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    const message = `invalid regular expression in label_replace(): ${stringOf(argument)}; ${error.message}`;
    throw new QueryError('execution', message, argument);
  }
}

/** Nested calls can double a value each time, so its length is checked before it is built. */
function claimLength(length: number, call: Call, { budget }: Context): void {
  if (length > MAX_LABEL_LENGTH) {
    throw overLimit('characters in a label value', length, MAX_LABEL_LENGTH, 'Build a shorter one.', call);
  }
  budget.hold(length / CHARACTERS_PER_POINT);
}

/** Sets the label that the call's second argument names. A series is left alone when `valueFor` gives nothing. */
async function setLabel(
  call: Call,
  context: Context,
  valueFor: (labels: Labels) => string | undefined,
): Promise<Vector> {
  const name = labelNameOf(call.args[1], 'destination', call);
  const vector = await vectorOf(call.args[0], context);
  const series: SeriesLabels[] = [];
  for (const one of vector.series) {
    const value = valueFor(one.labels);
    const dropsName = one.dropsName && name !== METRIC_NAME;
    series.push(value === undefined ? one : { labels: withLabel(one.labels, name, value), dropsName });
    if (context.pacer.due(500)) await context.pacer.pause();
  }
  return mergeRepeats(withSeries(vector, series), call, context);
}

export const LABEL_FUNCTIONS: FunctionFamily = {
  label_replace(call, context) {
    const [template, source] = call.args.slice(2, 4).map(stringOf);
    const regex = regexOf(call.args[4]);
    const expand = compileTemplate(template, regex);
    const references = template.split('$').length - 1;
    const replacements = new Map<string, string | undefined>();
    return setLabel(call, context, (labels) => {
      const value = getLabel(labels, source);
      if (!replacements.has(value)) {
        const match = regex.match(value);
        if (match) claimLength(template.length + references * value.length, call, context);
        replacements.set(value, match && expand(match));
      }
      return replacements.get(value);
    });
  },
  label_join(call, context) {
    const separator = stringOf(call.args[2]);
    const sources = call.args.slice(3).map((argument) => labelNameOf(argument, 'source', call));
    return setLabel(call, context, (labels) => {
      const values = sources.map((name) => getLabel(labels, name));
      claimLength(
        values.reduce((sum, { length }) => sum + length + separator.length, 0),
        call,
        context,
      );
      return values.join(separator);
    });
  },
};
