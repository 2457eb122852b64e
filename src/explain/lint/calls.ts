import { nearest } from '../../model/nearest';
import { insertAt } from '../../model/span';
import type { Expr } from '../../promql/ast';
import { AGGREGATIONS, findSignature, FUNCTIONS, RENAMED_FUNCTIONS } from '../../promql/catalogue/catalogue';
import { nodesOf } from '../../promql/walk';
import { renameCall } from '../findings/edits';
import type { Proposal, Rule, Site } from '../findings/finding';
import { code, codeList, say } from '../prose';
import { isCall } from '../syntax';
import { usualWindows } from './counters';

// Calls that make a query invalid, whatever the data.

function renameAll({ query }: Site, from: string, to: string): Proposal {
  const calls = nodesOf(query.expr).filter((node) => isCall(node, from));
  return { label: say`Use ${code(to)}`, edits: calls.map((call) => renameCall(call, to)) };
}

export const renamedFunction: Rule = {
  id: 'renamed-function',
  examine(site) {
    const { node } = site;
    const name = node.kind === 'call' && RENAMED_FUNCTIONS.get(node.name);
    if (!name) return undefined;
    const flag = say` A server needs ${code('--enable-feature=promql-experimental-functions')} for it.`;
    return {
      level: 'error',
      title: say`${code(node.name)} is now ${code(name)}`,
      detail: say`Prometheus 3 renamed it; the arguments are the same.${FUNCTIONS.get(name)?.experimental ? flag : ''}`,
      proposals: [renameAll(site, node.name, name)],
    };
  },
};

export const misspeltFunction: Rule = {
  id: 'misspelt-function',
  examine(site) {
    const { node } = site;
    if (node.kind !== 'call' || findSignature(node.name) || RENAMED_FUNCTIONS.has(node.name))
      return undefined;
    const meant = nearest(node.name, [...FUNCTIONS.keys(), ...AGGREGATIONS.keys()]);
    if (meant.length === 0) return undefined;
    return {
      level: 'error',
      title: say`PromQL has no function ${code(node.name)}`,
      detail: say`The nearest ${meant.length > 1 ? 'are' : 'is'} ${codeList(meant)}.`,
      proposals: meant.map((name) => renameAll(site, node.name, name)),
    };
  },
};

function lacksRange(node: Expr) {
  const at =
    node.kind === 'call' ? FUNCTIONS.get(node.name)?.params.findIndex(({ type }) => type === 'matrix') : -1;
  const input = node.kind === 'call' && at !== undefined && at >= 0 ? node.args.at(at) : undefined;
  return input?.kind === 'vectorSelector' ? input : undefined;
}

export const missingRange: Rule = {
  id: 'missing-range',
  examine(site) {
    const { node, query } = site;
    if (node.kind !== 'call' || !lacksRange(node)) return undefined;
    const ends = nodesOf(query.expr).flatMap((one) => lacksRange(one)?.selectorSpan.to ?? []);
    return {
      level: 'error',
      title: say`${code(node.name)} needs a window of samples`,
      detail: say`A selector alone gives one sample of each series. A range after it gives all those in that time.`,
      proposals: usualWindows(site).map((window) => ({
        label: say`Add ${code(`[${window}]`)}`,
        edits: ends.map((end) => insertAt(end, `[${window}]`)),
      })),
    };
  },
};
