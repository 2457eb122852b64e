import type { Labels } from './labels';

/** Many label sets on their way between threads. Sent as they are, every repeat of a name or value would be copied. */
export interface PackedLabels {
  /** Each name and value, once. */
  readonly texts: readonly string[];
  /** For each set: its length, then the places of its names and values in `texts`. */
  readonly places: Uint32Array;
}

export function packLabels(sets: readonly Labels[]): PackedLabels {
  const known = new Map<string, number>();
  const places = new Uint32Array(sets.reduce((size, labels) => size + labels.length, sets.length));
  let at = 0;
  for (const labels of sets) {
    places[at++] = labels.length;
    for (const text of labels) {
      let place = known.get(text);
      if (place === undefined) known.set(text, (place = known.size));
      places[at++] = place;
    }
  }
  return { texts: [...known.keys()], places };
}

export function unpackLabels({ texts, places }: PackedLabels): Labels[] {
  const sets: Labels[] = [];
  for (let at = 0; at < places.length;) {
    const labels = new Array<string>(places[at++]);
    for (let i = 0; i < labels.length; i++) labels[i] = texts[places[at++]];
    sets.push(labels);
  }
  return sets;
}
