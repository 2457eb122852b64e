import { labelEntries, labelsFrom, type LabelEntry, type Labels } from '../model/labels/labels';
import { isSecretParam } from '../model/security';
import { PARAM_PREFIX } from './special-labels';

/** What Prometheus itself shows in place of a credential. */
export const HIDDEN = '<secret>';

/** Labels carry credentials far less often than URL parameters do, so fewer names count. */
const SECRET_LABEL =
  /passw|passphrase|secret|token|credential|bearer|(api|access|private|license)[_.-]?key|last_applied_configuration/i;

export function isSecretLabel(name: string): boolean {
  return name.startsWith(PARAM_PREFIX)
    ? isSecretParam(name.slice(PARAM_PREFIX.length))
    : SECRET_LABEL.test(name);
}

function hideUser(word: string): string {
  const at = word.lastIndexOf('@');
  const scheme = word.indexOf('://');
  if (at < 0) return word;
  const start = scheme >= 0 && scheme < at ? scheme + 3 : 0;
  const user = word.slice(start, at);
  const hasPassword = /^[^/(]*:/.test(user) && !word.startsWith('@sha256:', at);
  return hasPassword || (start > 0 && !user.includes('/'))
    ? word.slice(0, start) + HIDDEN + word.slice(at)
    : word;
}

/** Hides the credentials that can be told by their form: `user:password@host`, `?token=…`, `Bearer …`. */
export function hideInText(text: string): string {
  return text
    .replace(/\S+/g, hideUser)
    .replace(/(?<=^|[?&;\s])([\w.-]+)=[^&;\s]+/g, (pair, name: string, at: number, whole: string) =>
      (/[?&]/.test(whole[at - 1] ?? '') ? isSecretParam(name) : isSecretLabel(name))
        ? `${name}=${HIDDEN}`
        : pair,
    )
    .replace(/\b(Bearer|Basic) [\w+/=.~-]{8,}/g, `$1 ${HIDDEN}`);
}

export function hideInLabels(labels: Labels): Labels {
  return labelsFrom(
    labelEntries(labels).map(([name, value]): LabelEntry => [
      name,
      isSecretLabel(name) ? HIDDEN : hideInText(value),
    ]),
  );
}
