import type { SyntaxNode } from '@lezer/common';
import type { Span } from '../model/span';

// Helpers for the grammar's own tree, which keeps every token, comment and variable.

/** Without comments. */
export function partsOf(node: SyntaxNode): SyntaxNode[] {
  const parts: SyntaxNode[] = [];
  for (let part = node.firstChild; part; part = part.nextSibling)
    if (part.name !== 'Comment') parts.push(part);
  return parts;
}

/** A part that the grammar requires, in a tree without syntax errors. */
export function partOf(node: SyntaxNode, name: string): SyntaxNode {
  const part = node.getChild(name);
  if (!part) throw new Error(`The grammar gave a ${node.name} with no ${name}.`);
  return part;
}

export function textOf(text: string, { from, to }: Span): string {
  return text.slice(from, to);
}

export function spanOf(first: Span, last = first): Span {
  return { from: first.from, to: last.to };
}
