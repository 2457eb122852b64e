import { namesIn } from '../../model/labels/label-sets';
import { code, codeList, say, type Prose } from '../../model/text/prose';
import type { Aggregation, Binary } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import type { Proposal, CheckContext } from '../findings/check';
import { keepLabels, keepsLabel } from '../findings/edits';
import { mergersIn, otherSide, readsOneMetric, SIDES, type Side } from '../syntax';
import { labelsSetApart, type Sides } from './join-labels';

/** Labels that one side of an operator lacks only because it aggregates them away. */
interface Loss {
  readonly side: Side;
  readonly labels: readonly string[];
  readonly droppers: readonly Aggregation[];
}

async function lossOn(
  context: CheckContext,
  node: Binary,
  side: Side,
  lacking: readonly string[],
): Promise<Loss[]> {
  const droppers = mergersIn(node[side]).filter((one) => lacking.some((name) => !keepsLabel(one, name)));
  const input = droppers.at(-1)?.expr;
  // In a share of the whole, such as `x / sum(x)`, the labels are meant to go.
  const others = [node[otherSide(side)], ...mergersIn(node[otherSide(side)]).map(({ expr }) => expr)];
  if (!input || others.some((other) => printExpr(other) === printExpr(input))) return [];
  const available = await context.querier.labelNames(input);
  return lacking.every((name) => available.includes(name)) ? [{ side, labels: lacking, droppers }] : [];
}

/** Says which of the labels that keep the sides apart were there before an aggregation, and keeps them. */
export async function aggregatedLabels(
  context: CheckContext,
  node: Binary,
  sides: Sides,
  disjoint: readonly string[],
): Promise<{ detail: Prose; proposal?: Proposal } | undefined> {
  const losses: Loss[] = [];
  for (const side of SIDES) {
    const lacking = disjoint.filter((name) => !namesIn(sides[side]).includes(name));
    losses.push(...(await lossOn(context, node, side, lacking)));
  }
  if (losses.length === 0) return undefined;
  const labels = losses.flatMap((loss) => loss.labels);
  // With `code` kept, `x{code="500"} / x` would divide each series by itself.
  const pointless = readsOneMetric(node) && labelsSetApart(node, labels).length > 0;
  const where = losses.length === 1 ? `on the ${losses[0].side}` : 'on both sides';
  return {
    detail: losses.flatMap(
      (loss) => say`On the ${loss.side}, ${code(loss.droppers[0].op)} drops ${codeList(loss.labels)}. `,
    ),
    proposal: pointless
      ? undefined
      : {
          title: say`Keep ${codeList(labels)} ${where}`,
          edits: losses.flatMap((loss) =>
            loss.droppers.flatMap((one) => keepLabels(context.query, one, loss.labels)),
          ),
        },
  };
}
