import { describe, expect, it } from 'vitest';
import { addMatcher } from '../../src/explain/tree/edits/matchers';
import { wrap } from '../../src/explain/tree/edits/wrap';
import { headingText } from '../../src/explain/tree/heading';
import { buildTree } from '../../src/explain/tree/tree';
import { findSignature } from '../../src/promql/catalogue/catalogue';
import { parseQuery } from '../../src/promql/parse';
import { typeOf } from '../../src/promql/types';
import { editSource, prepareQuery } from '../../src/promql/variables';
import { isSelector } from '../../src/promql/walk';
import { realQueries } from '../language/corpus';
import { missing } from '../support/requirements';

const prepare = (source) => prepareQuery(source, new Map(), { start: 0, end: 3_600_000, step: 15_000 });
const variablesOf = ({ variables }) => variables.map(({ name, uses }) => [name, uses.length]);

describe.skipIf(missing('queries'))('real queries', () => {
  const prepareAll = () => [false, true].flatMap((grafana) => realQueries({ grafana })).map(prepare);

  it('each give a tree whose rows can be evaluated alone', () => {
    const all = prepareAll();
    expect(all).toHaveLength(956);
    for (const { expr, errors } of all) {
      for (const node of buildTree(expr, errors.length > 0)) {
        expect(headingText(node.expr)).not.toBe('');
        if (node.valid) expect(typeOf(parseQuery(node.query))).toBe(node.type);
      }
    }
  });

  it('keep their variables and stay valid when their nodes are edited', () => {
    const matcher = { name: 'added', op: '=', value: 'x' };
    for (const prepared of prepareAll().filter(({ errors }) => errors.length === 0)) {
      const nodes = buildTree(prepared.expr);
      const vectors = nodes.filter(({ type }) => type === 'vector');
      const selectors = nodes.map(({ expr }) => expr).filter(isSelector);
      const wrapped = prepare(
        editSource(
          prepared,
          vectors.slice(-1).flatMap((node) => wrap(node, findSignature('abs'))),
        ),
      );
      const narrowed = prepare(
        editSource(
          prepared,
          selectors.flatMap((one) => addMatcher(one, matcher, prepared.text)),
        ),
      );
      for (const edited of [wrapped, narrowed]) {
        expect([edited.errors, variablesOf(edited)], edited.source).toEqual([[], variablesOf(prepared)]);
      }
      expect(buildTree(wrapped.expr)).toHaveLength(nodes.length + Math.min(vectors.length, 1));
      expect(narrowed.text.split('added="x"')).toHaveLength(selectors.length + 1);
    }
  });
});
