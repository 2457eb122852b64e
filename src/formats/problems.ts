import { detached } from '../model/text/strings';
import { MAX_PROBLEMS_LISTED } from './limits';
import type { Problem } from './report';

export interface Place {
  readonly line?: number;
  readonly column?: number;
  /** The whole line. */
  readonly text?: string;
  readonly rejectsScrape?: boolean;
}

const MAX_EXCERPT_LENGTH = 240;

function excerpt(text: string, column = 1): Pick<Problem, 'text' | 'caret'> {
  const latestStart = text.length - MAX_EXCERPT_LENGTH;
  const start = Math.max(0, Math.min(column - 1 - MAX_EXCERPT_LENGTH / 2, latestStart));
  const before = start > 0 ? '…' : '';
  const after = start < latestStart ? '…' : '';
  return {
    text: detached(before + text.slice(start, start + MAX_EXCERPT_LENGTH) + after),
    caret: column - 1 - start + before.length,
  };
}

/** Counts every problem and keeps the first of each level, so that a flood of warnings hides no error. */
export class ProblemLog {
  readonly counts = { error: 0, warning: 0 };
  private readonly kept: Record<Problem['level'], Problem[]> = { error: [], warning: [] };
  private readonly saidOnce = new Set<string>();

  add(level: Problem['level'], message: string, place: Place = {}): void {
    if (++this.counts[level] > MAX_PROBLEMS_LISTED) return;
    const { line, column, text, rejectsScrape = false } = place;
    this.kept[level].push({
      level,
      message: detached(message),
      ...(line !== undefined && { line, column: column ?? 1 }),
      ...(text !== undefined && excerpt(text, column)),
      rejectsScrape,
    });
  }

  error(message: string, place?: Place): void {
    this.add('error', message, place);
  }

  warn(message: string, place?: Place): void {
    this.add('warning', message, place);
  }

  /** For what would otherwise be said in the same words of every line or point. */
  isFirst(message: string): boolean {
    if (this.saidOnce.has(message)) return false;
    this.saidOnce.add(message);
    return true;
  }

  warnOnce(message: string, place?: Place): void {
    if (this.isFirst(message)) this.warn(message, place);
  }

  absorb(other: ProblemLog): void {
    for (const level of ['error', 'warning'] as const) {
      this.counts[level] += other.counts[level];
      this.kept[level] = [...this.kept[level], ...other.kept[level]].slice(0, MAX_PROBLEMS_LISTED);
    }
  }

  /** Those about the whole file come first. */
  list(): Problem[] {
    const all = [...this.kept.error, ...this.kept.warning];
    return all.sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
  }
}
