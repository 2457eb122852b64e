import { isLegacyLabelName } from '../../model/labels/labels';

/** A label name as the API takes it in a path: `http.status_code` is `U__http_2e_status__code`. */
export function escapeLabelName(name: string): string {
  if (isLegacyLabelName(name) && !name.startsWith('U__')) return name;
  const escape = (character: string) =>
    character === '_' ? '__' : `_${character.codePointAt(0)?.toString(16)}_`;
  return `U__${name.replace(/^\d|[^a-zA-Z\d:]/gu, escape)}`;
}
