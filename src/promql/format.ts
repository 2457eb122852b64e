import type { SyntaxNode } from '@lezer/common';
import { AGGREGATIONS } from './catalogue/catalogue';
import { group, indent, layOut, SEAM, SPACE, type Piece } from './layout';
import { precedenceOf } from './operators';
import { groupByPrecedence } from './precedence';
import { readSyntaxTree } from './reader/syntax-tree';
import { requiredChild, childNodes, textOf } from './syntax';
import { isComment, tokensOf } from './tokens';

const LINE_WIDTH = 100;
const KEYWORD = /Keyword$|^(OperatorName|Bool|Extension|AtFunction|DurationFunction)$/;
const VERBATIM = /^(Number|String|Variable|MetricName|LabelName|MatchOperator|Sign)$/;

interface Source {
  readonly text: string;
  /** Comments on lines of their own, by where the next token begins. */
  readonly above: ReadonlyMap<number, Piece[]>;
  /** Comments that end a line of code, by where the token before them ends. */
  readonly beside: ReadonlyMap<number, Piece>;
}

function findComments(text: string): Source {
  const above = new Map<number, Piece[]>();
  const beside = new Map<number, Piece>();
  let waiting: Piece[] = [];
  let codeEnd: number | undefined;
  for (const token of tokensOf(text)) {
    if (isComment(token)) {
      const ownLine = codeEnd === undefined || /[\r\n]/.test(text.slice(codeEnd, token.from));
      const comment: Piece = { kind: 'comment', text: token.text.trimEnd(), ownLine };
      if (ownLine || codeEnd === undefined) waiting.push(comment);
      else beside.set(codeEnd, comment);
    } else {
      above.set(token.from, waiting);
      waiting = [];
      codeEnd = token.to;
    }
  }
  above.set(text.length, waiting);
  return { text, above, beside };
}

function token({ above, beside }: Source, node: SyntaxNode, spelling: string): Piece[] {
  const comment = beside.get(node.to);
  return [...(above.get(node.from) ?? []), spelling, ...(comment ? [comment] : [])];
}

function joined(source: Source, nodes: readonly SyntaxNode[], separator = ''): Piece[] {
  return nodes.flatMap((node, i) =>
    i > 0 && separator ? [separator, ...format(source, node)] : format(source, node),
  );
}

/** `(a, b)` or `{a, b}`: on one line, or an item a line. */
function bracketed(source: Source, node: SyntaxNode): Piece[] {
  const children = childNodes(node);
  const items = children.slice(1, -1).flatMap((child, i, all) => {
    if (child.name !== ',') return format(source, child);
    return i === all.length - 1 ? token(source, child, '') : [...format(source, child), SPACE];
  });
  // A comment above the closing bracket belongs with the items.
  const closing = format(source, children[children.length - 1]);
  const inside = closing.splice(
    0,
    closing.findIndex((piece) => typeof piece === 'string'),
  );
  const body = items.length + inside.length > 0 ? [indent([SEAM, ...items, ...inside]), SEAM] : [];
  return group([...format(source, children[0]), ...body, ...closing]);
}

function call(source: Source, node: SyntaxNode): Piece[] {
  const nameNode = requiredChild(node, 'FunctionName');
  const name = textOf(source.text, nameNode);
  const grouping = node.getChild('Grouping');
  return [
    ...token(source, nameNode, AGGREGATIONS.get(name.toLowerCase())?.name ?? name),
    ...(grouping ? [' ', ...format(source, grouping), ' '] : []),
    ...format(source, requiredChild(node, 'Arguments')),
  ];
}

/** Operands joined by operators of one precedence, which break together. */
interface Chain {
  readonly precedence?: number;
  readonly isNumber?: boolean;
  readonly pieces: Piece[];
}

function close({ precedence, pieces }: Chain): Piece[] {
  return precedence === undefined ? pieces : group(pieces);
}

/** Indents an operand, leaving comments at its edges where an enclosing group can put them outside. */
function indented(operand: Chain): Piece[] {
  return group(close(operand)).map((piece) =>
    typeof piece !== 'string' && piece.kind === 'group' ? indent([piece]) : piece,
  );
}

function expression(source: Source, node: SyntaxNode): Piece[] {
  return close(
    groupByPrecedence<Chain>(source.text, node, {
      operand: (atom, modifiers) => ({
        isNumber: atom.name === 'Number',
        pieces: [atom, ...modifiers].flatMap((child) =>
          child === atom || child.name === 'Range' ? format(source, child) : [' ', ...format(source, child)],
        ),
      }),
      sign: (sign, operand) => ({
        isNumber: operand.isNumber,
        pieces: [...format(source, sign), ...close(operand)],
      }),
      binary(left, op, operator, right) {
        // A threshold or a factor stays beside what it applies to: `) > 0.5`.
        if (
          (left.isNumber || right.isNumber) &&
          left.precedence === undefined &&
          right.precedence === undefined
        ) {
          return { pieces: [...left.pieces, ' ', ...format(source, operator), ' ', ...right.pieces] };
        }
        const precedence = precedenceOf(op);
        const pieces = left.precedence === precedence ? left.pieces : indented(left);
        pieces.push(SPACE, ...format(source, operator), SPACE, ...indented(right));
        return { precedence, pieces };
      },
    }),
  );
}

function format(source: Source, node: SyntaxNode): Piece[] {
  const children = childNodes(node);
  if (KEYWORD.test(node.name)) return token(source, node, textOf(source.text, node).toLowerCase());
  if (children.length === 0 || VERBATIM.test(node.name))
    return token(source, node, textOf(source.text, node));
  switch (node.name) {
    case 'Expression':
      return expression(source, node);
    case 'Call':
      return call(source, node);
    case 'Arguments':
    case 'Parens':
    case 'Matchers':
    case 'Labels':
      return bracketed(source, node);
    case 'Operator':
    case 'Matching':
    case 'Group':
    case 'Grouping':
    case 'Offset':
    case 'Duration':
      return joined(source, children, ' ');
    case 'At':
    case 'Fill':
      return [...format(source, children[0]), ' ', ...joined(source, children.slice(1))];
    default:
      return children.flatMap((child) =>
        child.name === ',' ? [...format(source, child), ' '] : format(source, child),
      );
  }
}

/**
 * Spaces and indents a query, keeping its variables, comments, and the spelling of its strings and numbers.
 * Throws a `QueryError` for a syntax error; type errors do not matter.
 */
export function formatQuery(text: string, width = LINE_WIDTH): string {
  const root = requiredChild(readSyntaxTree(text), 'Expression');
  const source = findComments(text);
  return layOut([...format(source, root), ...(source.above.get(text.length) ?? [])], width);
}
