import type { ReadContext } from '../context';
import { DiagnosticLog, type Position } from '../diagnostics';

export type Dialect = 'prometheus' | 'openmetrics1' | 'openmetrics2';

export const TEXT: readonly Dialect[] = ['prometheus'];
export const OPENMETRICS_1: readonly Dialect[] = ['openmetrics1'];
export const OPENMETRICS_2: readonly Dialect[] = ['openmetrics2'];
export const OPENMETRICS = [...OPENMETRICS_1, ...OPENMETRICS_2];
export const BEFORE_OPENMETRICS_2 = [...TEXT, ...OPENMETRICS_1];
export const EVERY_DIALECT = [...TEXT, ...OPENMETRICS];

/** Something in a file that tells its dialect. */
type Sign = 'eof' | 'openmetrics syntax' | 'openmetrics 2 syntax' | 'untyped' | 'counter named in full';

export type Violation = readonly [dialects: readonly Dialect[], id: string, message: string];

interface Occurrence extends Position {
  /** Said only of the first line that has it. */
  readonly once?: boolean;
  /** Expected of a file of several scrapes, and said only if the file turns out to be one scrape. */
  readonly unlessAppended?: boolean;
}

/**
 * One reader takes all three dialects, because the best sign of which a file is, `# EOF`, comes last.
 * What violates a dialect but can still be loaded is collected for each, and reported for the one it proves to be.
 */
export class Dialects {
  /** The line being read. */
  line = 0;
  text = '';
  readonly signs = new Set<Sign>();
  private readonly named: Dialect | undefined;
  private readonly logs = EVERY_DIALECT.map(() => ({
    always: new DiagnosticLog(),
    alone: new DiagnosticLog(),
  }));

  constructor({ namedFormat }: ReadContext) {
    this.named = EVERY_DIALECT.find((dialect) => dialect === namedFormat);
  }

  get dialect(): Dialect {
    const { signs } = this;
    if (this.named) return this.named;
    if (signs.has('openmetrics 2 syntax')) return 'openmetrics2';
    if (signs.has('untyped')) return 'prometheus';
    if (signs.has('counter named in full')) {
      return signs.has('eof') && signs.has('openmetrics syntax') ? 'openmetrics2' : 'prometheus';
    }
    return signs.has('eof') || signs.has('openmetrics syntax') ? 'openmetrics1' : 'prometheus';
  }

  violation(dialects: readonly Dialect[], id: string, message: string, at: Occurrence = {}): void {
    const { once, unlessAppended } = at;
    const severity = this.named ? 'error' : 'warning';
    for (const dialect of dialects) {
      const logs = this.logs[EVERY_DIALECT.indexOf(dialect)];
      const log = unlessAppended ? logs.alone : logs.always;
      if (once && !log.isFirst(message)) continue;
      log.add(severity, id, message, { line: this.line, text: this.text, ...at });
    }
  }

  /** `at` is an index in the line. */
  extraBlank(at: number): void {
    const message = 'OpenMetrics allows no blank here, and only one space between the parts of a line.';
    this.violation(OPENMETRICS, 'whitespace', message, { column: at + 1, rejectsScrape: true, once: true });
  }

  report(diagnostics: DiagnosticLog, appended: boolean): void {
    const { always, alone } = this.logs[EVERY_DIALECT.indexOf(this.dialect)];
    diagnostics.absorb(always);
    if (!appended) diagnostics.absorb(alone);
  }
}
