import { insertAt, type TextEdit } from '../../../model/text/span';
import { AGGREGATIONS, FUNCTIONS, type Signature } from '../../../promql/catalogue/catalogue';
import type { TreeNode } from '../tree';

/** Arguments to start from, where `1` would make no sense. They follow the order of the other parameters. */
const STARTING_ARGUMENTS = new Map([
  ['bottomk', ['5']],
  ['clamp', ['0', '1']],
  ['clamp_min', ['0']],
  ['count_values', ['"value"']],
  ['double_exponential_smoothing', ['0.5', '0.5']],
  ['histogram_fraction', ['0', '1']],
  ['histogram_quantile', ['0.95']],
  ['histogram_quantiles', ['"quantile"', '0.95']],
  ['label_join', ['"joined"', '"/"', '"job"', '"instance"']],
  ['label_replace', ['"host"', '"$1"', '"instance"', '"(.*):.*"']],
  ['limit_ratio', ['0.1']],
  ['limitk', ['5']],
  ['predict_linear', ['3600']],
  ['quantile', ['0.95']],
  ['quantile_over_time', ['0.95']],
  ['sort_by_label', ['"instance"']],
  ['sort_by_label_desc', ['"instance"']],
  ['topk', ['5']],
]);

const STARTING_RANGE = '5m';
const COMMONEST = ['sum', 'rate', 'avg', 'max', 'count', 'topk', 'increase', 'histogram_quantile'];

/** Which parameter takes the node, or -1. An instant vector can be given a range to fit. */
function placeFor({ params }: Signature, { type }: TreeNode): number {
  const series = params.findIndex((param) => param.type === 'vector' || param.type === 'matrix');
  if (type === 'vector') return series;
  const place = Math.max(series, 0);
  return params[place]?.type === type ? place : -1;
}

/** The functions and aggregations that can take a node, the commonest first. */
export function wrappersFor(node: TreeNode): Signature[] {
  const rank = ({ name }: Signature) =>
    COMMONEST.includes(name) ? COMMONEST.indexOf(name) : COMMONEST.length;
  return [...AGGREGATIONS.values(), ...FUNCTIONS.values()]
    .filter((signature) => placeFor(signature, node) >= 0)
    .sort((a, b) => rank(a) - rank(b));
}

export function wrap(node: TreeNode, signature: Signature): TextEdit[] {
  const { expr, outer } = node;
  const place = placeFor(signature, node);
  const others =
    STARTING_ARGUMENTS.get(signature.name) ?? Array<string>(Math.max(signature.minArgs - 1, 0)).fill('1');
  let before = `${signature.name}(${[...others.slice(0, place), ''].join(', ')}`;
  let after = `${['', ...others.slice(place)].join(', ')})`;
  const edits: TextEdit[] = [];
  if (signature.params[place].type !== node.type) {
    if (expr.kind === 'vectorSelector') {
      edits.push(insertAt(expr.selectorSpan.to, `[${STARTING_RANGE}]`));
    } else {
      const loose = expr.kind === 'binary' || expr.kind === 'unary';
      before += loose ? '(' : '';
      after = `${loose ? ')' : ''}[${STARTING_RANGE}:]${after}`;
    }
  }
  // The call's parentheses take the place of the node's own, and a space keeps `or(x)` from becoming `orsum(x)`.
  const paren = outer.kind === 'paren' ? 1 : 0;
  const gap = touchesOperator(node) ? ' ' : '';
  return [
    { from: outer.from, to: outer.from + paren, insert: gap + before },
    ...edits,
    { from: outer.to - paren, to: outer.to, insert: after },
  ];
}

function touchesOperator({ parent, outer }: TreeNode): boolean {
  return parent?.expr.kind === 'binary' && parent.expr.opSpan.to === outer.from;
}
