import { escapeRegex } from '../../model/labels/regex';
import { referencesIn } from './references';

/** A dot matches itself too, so a host name can stay as it is and also serve in an `=` matcher. */
export function asRegex(value: string): string {
  return value.split('.').map(escapeRegex).join('.');
}

/** One value from those of a Grafana link, which repeats a variable for each choice, or gives it `$__all`. */
export function joinValues(values: readonly string[], name: string, query: string): string {
  if (values.includes('$__all')) return '';
  const chosen = [...new Set(values)];
  // As in Grafana, several choices are escaped unless the query names a format for them.
  const raw = chosen.length < 2 || referencesIn(query).some((one) => one.name === name && one.format);
  return (raw ? chosen : chosen.map(asRegex)).join('|');
}
