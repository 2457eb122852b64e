import fc from 'fast-check';
import { expect, it } from 'vitest';
import { labelsFromObject } from '../../model/labels/labels';
import { parseQuery } from '../../promql/parse';
import { printLabel, printValue } from '../../promql/print';
import { prepareQuery } from '../../promql/variables';
import { LocalSource } from '../../sources/local-source';
import { Store } from '../../store/store';
import { explainJoin } from '../nodes/join';
import { END, findingsOf, GRID, querierOf, windowsOf } from '../shop.testing';

const PIECES = ['"', "'", '`', '\\', '\n', '<b>', '$x', '${1}', '[[y]]', '.*', '|', '(', '#', '}', 'é', ' '];
const awkward = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 4 })
  .map((all) => all.join(''));
const names = fc.oneof(fc.constantFrom('__proto__', 'constructor', 'on', 'by'), awkward);

function sourceWith(name: string, value: string) {
  const store = new Store();
  const add = (metric, labels) => {
    const ref = store.series(labelsFromObject({ __name__: metric, ...labels }));
    for (const age of [60_000, 0]) store.float(ref, END - age, 1);
  };
  add('used', { [name]: `checkout${value}`, pod: 'a' });
  add('used', { [name]: `payments${value}`, pod: 'a' });
  add('size', { pod: 'a' });
  add('owner', { [name]: `checkout${value}`, pod: 'a' });
  return new LocalSource(store);
}

it('any label name and value stays text in fixes and in the queries behind an explanation', async () => {
  const property = fc.asyncProperty(names, awkward, async (name, value) => {
    const source = sourceWith(name, value);
    const label = printLabel(name);
    const is = (text) => `${label}=${printValue(text + value)}`;
    for (const [query, count] of [
      [`used{${is('chekout')}}`, 1],
      [`used{${is('checkout')}, ${is('payments')}}`, 2],
      [`used{${is('checkout')}} / used{${is('payments')}}`, 1],
      ['used / size', 2],
      ['size * owner', 1],
      ['owner / on (pod) group_left () used', 1],
      ['sum(owner) / used', 1],
    ]) {
      const [fix] = (await findingsOf(source, query)).findings[0].fixes;
      const { text, variables } = prepareQuery(fix, new Map(), GRID);
      expect(variables, fix).toEqual([]);
      expect((await source.instant(text, END)).result.samples, fix).toHaveLength(count);
    }
    const { groups } = await explainJoin(parseQuery('used / owner'), (await querierOf(source)).querier);
    expect(groups.map(({ status }) => status)).toEqual(['left-only', 'matched']);
    for (const window of ['[5m]', '[5m:30s]']) {
      const explanations = await windowsOf(source, `delta(used${window})`);
      expect(explanations.map(({ result }) => result.value)).toEqual([0, 0]);
    }
  });
  await fc.assert(property, { numRuns: 40 });
});
