import type { SyntaxNode } from '@lezer/common';
import { QueryError } from '../model/query-error';
import type { Span } from '../model/text/span';
import { findSignature, parameterAt, type Parameter, type Signature } from './catalogue/catalogue';

// Helpers for the grammar's own tree, which keeps every token, comment and variable.

/** Without comments. */
export function childNodes(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling)
    if (child.name !== 'Comment') children.push(child);
  return children;
}

/** A child that the grammar requires, in a tree without syntax errors. */
export function requiredChild(node: SyntaxNode, name: string): SyntaxNode {
  const child = node.getChild(name);
  if (!child) throw new Error(`The grammar gave a ${node.name} with no ${name}.`);
  return child;
}

export function textOf(text: string, { from, to }: Span): string {
  return text.slice(from, to);
}

export function spanOf(first: Span, last = first): Span {
  return { from: first.from, to: last.to };
}

export function ancestorNamed(node: SyntaxNode | null, name: string): SyntaxNode | undefined {
  for (let at = node; at; at = at.parent) if (at.name === name) return at;
  return undefined;
}

export interface EnclosingCall {
  readonly signature: Signature;
  readonly args: readonly SyntaxNode[];
  readonly parameter: Parameter | undefined;
}

/** The innermost known call that has a node among its arguments, and the parameter at `position`. */
export function callAround(text: string, node: SyntaxNode, position = node.from): EnclosingCall | undefined {
  const list = ancestorNamed(node, 'Arguments');
  const name = list?.parent?.getChild('FunctionName');
  const signature = name && findSignature(textOf(text, name));
  if (!list || !signature) return undefined;
  const index = list.getChildren(',').filter(({ to }) => to <= position).length;
  return { signature, args: list.getChildren('Expression'), parameter: parameterAt(signature, index) };
}

export function invalid(message: string, span: Span): QueryError {
  return new QueryError('invalid', message, span);
}
