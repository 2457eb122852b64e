import { expect, it } from 'vitest';
import { load } from '../load.testing';

const convert = (text) => load(text, { convertClassic: true });

it('replaces classic series with one native histogram, whatever their order, and moves their exemplars', async () => {
  const { values, exemplars } = await convert(`# TYPE h histogram
h_bucket{le="+Inf"} 7
h_bucket{le="10"} 2
h_bucket{le="0.5"} 2 # {id="x"} 0.25
h_sum 99
h_count 7
# TYPE s summary
s_sum 1
s_count 1
`);
  expect(Object.keys(values)).toEqual(['s_sum', 's_count', 'h']);
  expect(values.h).toMatchObject({
    schema: -53,
    count: 7,
    sum: 99,
    customValues: [0.5, 10],
    positive: { indexes: [0, 2], counts: [2, 5] },
  });
  expect(exemplars('h')).toMatchObject([{ value: 0.25 }]);
});

it('converts each scrape, and takes the count for a missing +Inf', async () => {
  const { series } = await convert('h_bucket{le="1"} 1\nh_count 2\nh_bucket{le="1"} 3\nh_count 9\n');
  expect(series.h.map(([, { positive }]) => positive.counts)).toEqual([
    [1, 1],
    [3, 6],
  ]);
});

it('leaves alone buckets that do not add up, and a histogram that is native already', async () => {
  const broken = await convert('h_bucket{le="1"} 5\nh_bucket{le="+Inf"} 4\n');
  expect(broken.values).toEqual({ 'h_bucket{le="1"}': 5, 'h_bucket{le="+Inf"}': 4 });
  expect(broken.diagnostics).toEqual([expect.stringContaining('h stays classic')]);
  const both = await convert(
    'h {count:1,sum:0,schema:3,zero_threshold:0,zero_count:1,bucket:[+Inf:1]}\n# EOF\n',
  );
  expect(both.values).toMatchObject({ h: { schema: 3 }, 'h_bucket{le="+Inf"}': 1 });
});
