import { quote } from '../../model/text/strings';
import { Refusal } from '../errors';

const ENTITIES = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
  ['nbsp', '\u00a0'],
]);

function unescapeHtml(html: string): string {
  return html.replace(
    /&(?:#x([\da-f]{1,5})|#(\d{1,6})|(\w+));/gi,
    (entity, hex?: string, decimal?: string, name?: string) =>
      name === undefined
        ? String.fromCodePoint(hex === undefined ? Number(decimal) : parseInt(hex, 16))
        : (ENTITIES.get(name) ?? entity),
  );
}

export function isHtml(head: string): boolean {
  return /^\s*<(?:!doctype|!--|\?xml|html|head|body|meta|title|pre|h1|div|a href)/i.test(head);
}

/** A browser saves plain text as a page with one `pre`. `linesAbove` keeps line numbers true to the file. */
export function preformattedText(page: string): { text: string; linesAbove: number } | undefined {
  const open = /<pre\b[^<>]*>/i.exec(page);
  if (!open) return undefined;
  const rest = page.slice(open.index + open[0].length);
  const end = rest.search(/<\/pre>/i);
  const html = end < 0 ? rest : rest.slice(0, end);
  const text = unescapeHtml(html.replace(/<br ?\/?>/gi, '\n').replace(/<[^<>]*>/g, ''));
  return {
    // The closing tag shows that the last line is whole.
    text: end < 0 || text.endsWith('\n') ? text : `${text}\n`,
    linesAbove: page.slice(0, open.index).split('\n').length - 1,
  };
}

export function webPageRefusal(page: string): Refusal {
  const title = /<(?:title|h1)\b[^<>]*>([^<]{1,200})/i.exec(page)?.[1].trim();
  const named = title ? ` titled ${quote(unescapeHtml(title))}` : '';
  return new Refusal(
    `This is an HTML page${named}, not metrics. Check the address (often /metrics), and whether it needs a login.`,
  );
}
