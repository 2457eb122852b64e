import { findFamily, type MetadataByFamily } from '../../model/metadata';
import { unitOf, type Unit } from '../../model/text/units';
import type { Binary, Call, Expr } from '../../promql/ast';
import { isComparison } from '../../promql/operators';
import { typeOf } from '../../promql/types';
import { nodesOf, selectorsIn, withoutParens } from '../../promql/walk';
import { hasSeries, metricOf } from '../syntax';

/** A unit on a number claims something, so anything not listed here has none. */
const KEEPS_UNIT = new RegExp(
  '^(sum|avg|min|max|stddev|quantile|topk|bottomk|limitk|limit_ratio|abs|ceil|floor|round|clamp.*|sort.*|label_.*|' +
    'increase|i?delta|predict_linear|(sum|avg|min|max|stddev|quantile|mad|first|last)_over_time)$',
);
const IN_OBSERVED_UNIT = /^histogram_(quantiles?|avg|stddev)$/;
const COUNTS_OBSERVATIONS = /_(bucket|g?count)$/;
/** A moment in seconds since 1970 is not a duration. */
const MOMENT = /(timestamp|_time|_expiry|_expiration)_seconds$|_created$/;
const GIVES_MOMENT = /^(time|(start_)?timestamp|ts_of_.*)$/;

function namesIn(expr: Expr): string[] {
  return selectorsIn(expr).map(metricOf);
}

function unitOfName(name: string, metadata: MetadataByFamily): Unit {
  return unitOf(name, findFamily(metadata, name)?.metadata.unit);
}

/** The unit of what the histograms in an expression observed: that of their bucket bounds. */
export function observedUnit(expr: Expr, metadata: MetadataByFamily): Unit {
  const relabeled = nodesOf(expr).some((node) => node.kind === 'call' && node.name.startsWith('label_'));
  const units = new Set(namesIn(expr).map((name) => unitOfName(name, metadata)));
  return units.size === 1 && !relabeled ? [...units][0] : 'none';
}

/** `rate(x_sum[5m]) / rate(x_count[5m])`, in any of its forms. */
function isMean({ op, left, right }: Binary): boolean {
  const shape = (side: Expr) =>
    nodesOf(side).map((node) => ('name' in node ? node.name : 'op' in node ? node.op : node.kind));
  const [sums, counts] = [namesIn(left), namesIn(right)];
  const plain = nodesOf(left).every(({ kind }) => kind !== 'binary');
  const paired =
    sums.length === 1 && sums[0].endsWith('_sum') && counts[0] === sums[0].replace(/sum$/, 'count');
  return op === '/' && plain && paired && shape(left).join() === shape(right).join();
}

function unitOfBinary(binary: Binary, metadata: MetadataByFamily): Unit {
  const { op, returnsBool } = binary;
  if (isMean(binary)) return observedUnit(binary.left, metadata);
  const [left, right] = [binary.left, binary.right].map((side) => unitOfValues(side, metadata));
  if (op === '-' && left === 'moment' && right === 'moment') return 'seconds';
  if (op === '+' || op === '-' || op === 'or') return left === right ? left : 'none';
  const filters = op === 'and' || op === 'unless' || (isComparison(op) && !returnsBool);
  if (!filters) return 'none';
  return typeOf(binary.left) === 'scalar' ? right : left;
}

function unitOfCall({ name, args }: Call, metadata: MetadataByFamily): Unit {
  if (GIVES_MOMENT.test(name)) return 'moment';
  const input = args.find(hasSeries);
  if (!input) return 'none';
  if (IN_OBSERVED_UNIT.test(name)) return observedUnit(input, metadata);
  return KEEPS_UNIT.test(name) ? unitOfValues(input, metadata) : 'none';
}

/** The unit of an expression's values, where its metrics' names or metadata settle it. */
export function unitOfValues(outer: Expr, metadata: MetadataByFamily): Unit {
  const expr = withoutParens(outer);
  switch (expr.kind) {
    case 'vectorSelector':
    case 'matrixSelector': {
      const name = metricOf(expr);
      // A recording rule's name, such as `job:sent_bytes:rate5m`, does not say what was done to the unit.
      if (name.includes(':') || COUNTS_OBSERVATIONS.test(name)) return 'none';
      return MOMENT.test(name) ? 'moment' : unitOfName(name, metadata);
    }
    case 'aggregation':
      return KEEPS_UNIT.test(expr.op) ? unitOfValues(expr.expr, metadata) : 'none';
    case 'subquery':
    case 'unary':
      return unitOfValues(expr.expr, metadata);
    case 'call':
      return unitOfCall(expr, metadata);
    case 'binary':
      return unitOfBinary(expr, metadata);
    default:
      return 'none';
  }
}
