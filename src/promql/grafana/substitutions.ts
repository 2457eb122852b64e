import { applyEdits, type Span, type TextEdit } from '../../model/text/span';
import { spanOf, textOf } from '../syntax';
import { isComment, tokensOf, type Token } from '../tokens';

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

interface Filled {
  readonly source: string;
  readonly text: string;
  readonly substitutions: readonly Substitution[];
}

/** How many tokens on each side help to tell one `5m` from another. */
const CONTEXT = 8;

/** Widens edits to whole substitutions, joining those that then overlap. */
function widen({ text, substitutions }: Filled, edits: readonly TextEdit[]): TextEdit[] {
  const groups: { from: number; to: number; edits: TextEdit[] }[] = [];
  for (const edit of edits.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
    const { from, to } = translate(substitutions, translate(substitutions, edit, 'source'), 'text');
    const last = groups.at(-1);
    if (last && from < last.to)
      Object.assign(last, { to: Math.max(to, last.to), edits: [...last.edits, edit] });
    else groups.push({ from, to, edits: [edit] });
  }
  return groups.map(({ from, to, edits: inside }) => {
    const edited = applyEdits(text.slice(0, to), inside);
    return { from, to, insert: edited.slice(from) };
  });
}

function codeTokens(text: string): Token[] {
  return tokensOf(text).filter((token) => !isComment(token));
}

/** Where a run of tokens occurs, by the index of its first. */
function occurrences(tokens: readonly Token[], run: readonly Token[]): number[] {
  return tokens.flatMap((_, at) => (run.every(({ text }, i) => tokens[at + i]?.text === text) ? [at] : []));
}

function sharedContext(
  old: readonly Token[],
  oldAt: number,
  fresh: readonly Token[],
  freshAt: number,
  length: number,
): number {
  const same = (offset: number) =>
    old[oldAt + offset] && old[oldAt + offset].text === fresh[freshAt + offset]?.text;
  let before = 0;
  while (before < CONTEXT && same(-1 - before)) before++;
  let after = 0;
  while (after < CONTEXT && same(length + after)) after++;
  return before + after;
}

/** Finds the values of variables in the inserted text, which was copied or printed from the replaced one. */
function restoreVariables({ source, text, substitutions }: Filled, edit: TextEdit): string {
  const old = codeTokens(textOf(text, edit));
  const fresh = codeTokens(edit.insert);
  const restored: TextEdit[] = [];
  for (const { text: filled } of substitutions) {
    const run = old.filter(({ from, to }) => edit.from + from < filled.to && edit.from + to > filled.from);
    if (run.length === 0) continue;
    const own = old.indexOf(run[0]);
    const span = { from: edit.from + run[0].from, to: edit.from + run[run.length - 1].to };
    const insert = textOf(source, translate(substitutions, span, 'source'));
    const fit = (oldAt: number, freshAt: number) => sharedContext(old, oldAt, fresh, freshAt, run.length);
    const places = occurrences(fresh, run);
    const rivals = occurrences(old, run);
    // An edit may repeat a subexpression, so more than the best place can be a copy.
    const enough = Math.min(2, Math.max(...places.map((at) => fit(own, at))));
    for (const at of places) {
      const place = spanOf(fresh[at], fresh[at + run.length - 1]);
      const isCopy = fit(own, at) >= enough && rivals.every((rival) => fit(rival, at) <= fit(own, at));
      if (isCopy && restored.every(({ from, to }) => to <= place.from || from >= place.to))
        restored.push({ ...place, insert });
    }
  }
  return applyEdits(edit.insert, restored);
}

function lostComments(replaced: string, insert: string): string {
  const comments = (text: string) =>
    tokensOf(text)
      .filter(isComment)
      .map((comment) => comment.text);
  const kept = new Set(comments(insert));
  return comments(replaced)
    .filter((comment) => !kept.has(comment))
    .map((comment) => `${comment}\n`)
    .join('');
}

/** Carries edits of the text with its variables filled in over to what the user typed. Variables and comments stay. */
export function toSourceEdits(filled: Filled, edits: readonly TextEdit[]): TextEdit[] {
  const { source, substitutions } = filled;
  return widen(filled, edits).flatMap((edit): TextEdit[] => {
    const span = translate(substitutions, edit, 'source');
    const insert = lostComments(textOf(source, span), edit.insert) + restoreVariables(filled, edit);
    // `$x` followed by `_sum` would be another variable.
    const before = substitutions.find((substitution) => substitution.source.to === span.from)?.source;
    if (!before || !/^\w/.test(insert) || !/^\$\w+$/.test(textOf(source, before)))
      return [{ ...span, insert }];
    return [{ ...spanOf(before, span), insert: `\${${textOf(source, before).slice(1)}}${insert}` }];
  });
}

export function editSource(filled: Filled, edits: readonly TextEdit[]): string {
  return applyEdits(filled.source, toSourceEdits(filled, edits));
}
