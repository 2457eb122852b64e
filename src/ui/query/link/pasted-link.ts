import { splitPanels } from './panel-link';

/** A whole link, perhaps in the brackets or quotes that chat, mail or JSON put around it. */
const LINK = /^[<"]?(?:https?:\/\/|\/|#\/)[^\s?]*\?(\S*?)(?:>|",?)?$/i;

/** The panels of a Prometheus, Alertmanager or Promscope link; none if the text is anything else. */
export function panelsInLink(text: string): string[] {
  const query = LINK.exec(text.trim())?.[1] ?? '';
  const params = new URLSearchParams(query.replace(/#.*/, '').replace(/&amp;|\\u0026/g, '&'));
  return params.has('g0.expr') ? splitPanels(params) : [];
}
