import type { Labels } from '../../model/labels/labels';
import { compareStrings } from '../../model/text/strings';

/**
 * The JavaScript engine's one copy of a text, which it keeps for every property key. Two such copies are told apart by
 * their address rather than their characters, and comparing labels is most of a bulk run.
 */
export function interned(text: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[text] = true;
  return Object.keys(holder)[0];
}

/**
 * Labels while rules work on them. They are kept in the order in which Prometheus visits them, which decides
 * the winner when `labelmap` gives two labels one name: untouched labels by name, then the others as first set.
 */
export class LabelSet {
  readonly names: string[] = [];
  readonly values: string[] = [];
  /** Grows with every change. */
  edits = 0;
  private untouched = 0;

  /** Starts afresh. A bulk run uses one set for all its inputs, to spare the garbage collector. */
  reset(labels: Labels): this {
    const { names, values } = this;
    this.untouched = labels.length / 2;
    for (let i = 0; i < this.untouched; i++) {
      names[i] = labels[2 * i];
      values[i] = labels[2 * i + 1];
    }
    while (names.length > this.untouched) {
      names.pop();
      values.pop();
    }
    return this;
  }

  /** The empty string when the label is absent. */
  get(name: string): string {
    const at = this.names.indexOf(name);
    return at < 0 ? '' : this.values[at];
  }

  /** An empty value removes the label. */
  set(name: string, value: string): void {
    const at = this.names.indexOf(name);
    if (value !== (at < 0 ? '' : this.values[at])) this.edits++;
    if (at >= this.untouched && value !== '') {
      this.values[at] = value;
      return;
    }
    if (at >= 0) this.removeAt(at);
    if (value === '') return;
    this.names.push(name);
    this.values.push(value);
  }

  setIfAbsent(labels: Labels): void {
    for (let i = 0; i < labels.length; i += 2)
      if (!this.names.includes(labels[i])) this.set(labels[i], labels[i + 1]);
  }

  removeWhere(unwanted: (name: string, place: number) => boolean): void {
    for (let at = this.names.length - 1; at >= 0; at--) {
      if (!unwanted(this.names[at], at)) continue;
      this.removeAt(at);
      this.edits++;
    }
  }

  /** Sorts by insertion, since all but the last few are in order. */
  toLabels(): Labels {
    const labels = new Array<string>(2 * this.names.length);
    for (let i = 0; i < this.names.length; i++) {
      const name = this.names[i];
      let at = 2 * i;
      for (; i >= this.untouched && at > 0 && compareStrings(labels[at - 2], name) > 0; at -= 2) {
        labels[at] = labels[at - 2];
        labels[at + 1] = labels[at - 1];
      }
      labels[at] = name;
      labels[at + 1] = this.values[i];
    }
    return labels;
  }

  private removeAt(at: number): void {
    const { names, values } = this;
    for (let i = at + 1; i < names.length; i++) {
      names[i - 1] = names[i];
      values[i - 1] = values[i];
    }
    names.pop();
    values.pop();
    if (at < this.untouched) this.untouched--;
  }
}
