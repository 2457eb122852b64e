import type { Span, TextEdit } from '../../model/text/span';

/** A stretch of the source that holds variables, and what it became in the text. */
export interface Substitution {
  readonly source: Span;
  readonly text: Span;
}

export function locate(edits: readonly TextEdit[]): Substitution[] {
  let shift = 0;
  return edits.map(({ from, to, insert }) => {
    const text = { from: from + shift, to: from + shift + insert.length };
    shift += insert.length - (to - from);
    return { source: { from, to }, text };
  });
}

/** Carries a span to the other side. An end inside a substitution moves outward, to cover all of it. */
export function translate(
  substitutions: readonly Substitution[],
  span: Span,
  destination: keyof Substitution,
): Span {
  const origin = destination === 'source' ? 'text' : 'source';
  const carry = (offset: number, edge: keyof Span) => {
    const last = substitutions.findLast((substitution) => substitution[origin].from < offset);
    if (!last) return offset;
    return offset < last[origin].to
      ? last[destination][edge]
      : offset - last[origin].to + last[destination].to;
  };
  return { from: carry(span.from, 'from'), to: carry(span.to, 'to') };
}
