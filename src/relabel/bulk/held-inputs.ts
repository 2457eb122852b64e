import type { Labels } from '../../model/labels';

/**
 * Inputs kept for many runs. Each arrives with its own copy of every name and value; sharing one copy saves
 * memory, and lets a rule find a remembered value without reading its characters.
 */
export class HeldInputs {
  readonly sets: Labels[] = [];
  private readonly texts = new Map<string, string>();

  add(sets: readonly Labels[]): void {
    const shared = (text: string) => {
      const known = this.texts.get(text);
      if (known === undefined) this.texts.set(text, text);
      return known ?? text;
    };
    for (const labels of sets) this.sets.push(labels.map(shared));
  }
}
