import type { Config } from '../../../relabel/config/config';
import { readConfig } from '../../../relabel/config/read-config';
import { EXAMPLES, type Example } from '../../../relabel/examples';
import type { Inputs } from '../../../relabel/inputs/input';
import { readInputs } from '../../../relabel/inputs/read-inputs';
import type { Choices } from '../../../relabel/setup';

export type Subject = 'targets' | 'series';

export type View = 'steps' | Subject;

export interface Typed extends Inputs {
  readonly text: string;
}

/** The inputs behind a row of a bulk run, to be stepped through. */
interface Walk {
  /** Completes "3 of 40": "dropped by rule 2". */
  readonly title: string;
  readonly count: number;
  readonly members: readonly number[];
}

export interface Pick {
  readonly index: number;
  readonly walk?: Walk;
}

export const FIRST: Pick = { index: 0 };

/** All that the user has put on the page. */
export interface Case {
  readonly config: Config;
  /** The last configuration that had jobs, which the switched-off rules refer to. */
  readonly readable: Config;
  readonly choices: Choices;
  readonly typed: Readonly<Record<Subject, Typed>>;
  /** Left open, it is `static` until the user has typed targets of their own. */
  readonly targetsFrom: 'typed' | 'static' | 'loaded' | undefined;
  /** Targets from a server or a file, which may be too many to edit. */
  readonly loaded?: Inputs & { readonly name: string };
  /** Whether the targets shown are those that belong to none of the jobs. */
  readonly showStrays: boolean;
  readonly seriesFrom: 'typed' | 'source';
  /** Which series of the source to take; left open, it depends on the source. */
  readonly selector?: string;
  /** Whether the series are scraped from the chosen target. */
  readonly attach: boolean;
  readonly picks: Readonly<Record<Subject, Pick>>;
  readonly view: View;
}

/** The editors count a line break as one character, so positions hold only with one kind of it. */
export function withUnixLines(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

export function typedFrom(text: string): Typed {
  return { text, ...readInputs(text) };
}

/** Whether it is empty or an example's, rather than the user's own work. */
export function isExample(subject: Subject, { text }: Typed): boolean {
  return text === '' || EXAMPLES.some((example) => example[subject] === text);
}

export function caseOf(texts: Omit<Example, 'name' | 'about'>): Case {
  const config = readConfig(withUnixLines(texts.config));
  return {
    config,
    readable: config,
    choices: { off: [] },
    typed: {
      targets: typedFrom(withUnixLines(texts.targets)),
      series: typedFrom(withUnixLines(texts.series)),
    },
    targetsFrom: undefined,
    showStrays: false,
    seriesFrom: 'typed',
    attach: true,
    picks: { targets: FIRST, series: FIRST },
    view: 'steps',
  };
}
