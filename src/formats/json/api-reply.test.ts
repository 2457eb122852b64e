import { expect, it } from 'vitest';
import { load } from '../load.testing';

const vector = (time, value) => ({
  resultType: 'vector',
  result: [{ metric: { job: 'a' }, value: [time, value] }],
});
const reply = (data, rest = {}) => JSON.stringify({ status: 'success', data, ...rest });

it('joins replies that curl appended, naming series that have no name', async () => {
  const { series, notes, diagnostics } = await load(
    reply(vector(1.5, '1')) + reply(vector(2, 'NaN'), { warnings: ['Partial.'] }),
  );
  expect(series).toEqual({
    'result{job="a"}': [
      [1500, 1],
      [2000, NaN],
    ],
  });
  expect(notes).toContain('were named "result"');
  expect(diagnostics).toEqual(['1:1 warning: The server noted: Partial.']);
});

it('reads what jq leaves of a reply', async () => {
  for (const part of [vector(1, '2'), vector(1, '2').result]) {
    expect((await load(JSON.stringify(part, null, 2))).values).toEqual({ 'result{job="a"}': 2 });
  }
});

it('works out the schema of a native histogram', async () => {
  const histogram = {
    count: '3',
    sum: '4',
    buckets: [
      [0, '1', '1.414213562373095', '1'],
      [0, '2', '2.82842712474619', '2'],
    ],
  };
  const { values } = await load(
    reply({ resultType: 'matrix', result: [{ metric: { __name__: 'h' }, histograms: [[1, histogram]] }] }),
  );
  expect(values.h).toMatchObject({
    schema: 1,
    count: 3,
    sum: 4,
    positive: { indexes: [1, 3], counts: [1, 2] },
  });
});

it('gives the place of a bare word', async () => {
  expect((await load('{\n "status": "NaN \\" x", "a": [-1e5, true],\n "data": NaN\n}')).diagnostics).toEqual([
    '3:10 error: This is not valid JSON: "NaN" is not a value; text goes in double quotes.',
  ]);
});
