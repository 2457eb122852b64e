import type { SyntaxNode } from '@lezer/common';
import { findFamily, type MetadataByFamily } from '../../../model/metadata';
import { findSignature, type Signature } from '../../../promql/catalogue/catalogue';
import { KEYWORDS } from '../../../promql/catalogue/keywords';
import { formatQuery } from '../../../promql/format';
import { BUILT_INS } from '../../../promql/grafana/built-ins';
import { referencesIn } from '../../../promql/grafana/references';
import { textOf } from '../../../promql/syntax';
import { TYPE_NAMES } from '../../../promql/types';
import classes from './assist.module.css';

/** Characters that fit across a card. */
const EXAMPLE_WIDTH = 54;

export interface Help {
  readonly title: string;
  readonly description: string;
  readonly example?: string;
}

/** `round(series: instant vector, multiple?: scalar)` */
function printSignature({ name, params, minArgs, maxArgs }: Signature): string {
  const list = params.map((param, i) => `${param.name}${i < minArgs ? '' : '?'}: ${TYPE_NAMES[param.type]}`);
  return `${name}(${list.join(', ')}${maxArgs > params.length ? ', …' : ''})`;
}

export function signatureHelp(signature: Signature): Help {
  const { description, example, experimental } = signature;
  const caveat = experimental ? ' Experimental: a server needs it turned on.' : '';
  return { title: printSignature(signature), description: description + caveat, example };
}

export function keywordHelp(word: string): Help | undefined {
  const help = KEYWORDS.get(word);
  return help && { title: word, ...help };
}

export function metricHelp(name: string, metadata: MetadataByFamily): Help | undefined {
  const family = findFamily(metadata, name);
  if (!family) return undefined;
  const { type, unit, help } = family.metadata;
  return { title: `${name}: ${unit ? `${type}, ${unit}` : type}`, description: help };
}

export function variableHelp(name: string): Help {
  const description =
    BUILT_INS.get(name)?.description ?? 'A Grafana variable. Set its value below the editor.';
  return { title: `$${name}`, description };
}

/** Help on the token that a node of the grammar's tree is. */
export function helpOn(text: string, node: SyntaxNode, metadata: MetadataByFamily): Help | undefined {
  const word = textOf(text, node);
  switch (node.name) {
    case 'FunctionName':
    case 'DurationFunction':
    case 'AtFunction': {
      const signature = findSignature(word);
      return signature && signatureHelp(signature);
    }
    case 'MetricName':
      return metricHelp(word, metadata);
    case 'String':
      return node.parent?.name === 'LabelName' ? metricHelp(word.slice(1, -1), metadata) : undefined;
    case 'Variable':
      return referencesIn(word).map(({ name }) => variableHelp(name))[0];
    case 'LabelName':
      return undefined;
    default:
      return node.firstChild ? undefined : keywordHelp(word.toLowerCase());
  }
}

export function helpCard({ title, description, example }: Help): HTMLElement {
  const card = document.createElement('div');
  card.className = classes.card;
  const add = (tag: string, className: string, text: string | undefined) => {
    if (text) card.append(Object.assign(document.createElement(tag), { className, textContent: text }));
  };
  add('code', classes.title, title);
  add('p', classes.description, description);
  add('code', classes.example, example && formatQuery(example, EXAMPLE_WIDTH));
  return card;
}
