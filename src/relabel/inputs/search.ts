import type { Labels } from '../../model/labels/labels';
import { escapeRegex } from '../../model/labels/regex';

/** Finds text in any name or value, whatever its case. `pod=cart` and `pod="cart"` look for that pair. */
export function labelSearch(search: string): (labels: Labels) => boolean {
  const anywhere = new RegExp(escapeRegex(search), 'i');
  const [, name, value] = /^([^=]+)="?([^"]*)"?$/.exec(search.toLowerCase()) ?? [];
  const isPair = (text: string, i: number, labels: Labels) =>
    i % 2 === 0 && text.toLowerCase().endsWith(name) && labels[i + 1].toLowerCase().startsWith(value);
  return (labels) =>
    labels.some((text) => anywhere.test(text)) || (name !== undefined && labels.some(isPair));
}
