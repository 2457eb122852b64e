import { describe, expect, test } from 'vitest';
import { withActiveCounts, buildFamilies, familyNamed } from './families';
import { groupByPrefix, prefixSteps } from './prefixes';

function families(names: string, types = {}, counts = {}) {
  const metadata = new Map(
    Object.entries(types).map(([name, type]) => [name, { type, help: `About ${name}`, unit: '' }]),
  );
  return buildFamilies(names.split(' '), metadata, new Map(Object.entries(counts)));
}

describe('families', () => {
  test('a histogram’s classic and native series are one family, with their counts added', () => {
    const [family, ...others] = families(
      'x x_bucket x_count x_sum',
      { x: 'histogram' },
      { x: 2, x_bucket: 20, x_count: 2, x_sum: 2 },
    );
    expect(family).toMatchObject({
      name: 'x',
      type: 'histogram',
      help: 'About x',
      series: 26,
      isCounted: true,
      isGuessed: false,
    });
    expect(others).toEqual([]);
  });

  test('a gauge that only ends like a histogram’s series stays apart', () => {
    const found = families('x_bucket x_count x_sum', { x: 'histogram', x_count: 'gauge' });
    expect(found.map(({ name, members }) => [name, members])).toEqual([
      ['x', ['x_bucket', 'x_sum']],
      ['x_count', ['x_count']],
    ]);
  });

  test('an OpenMetrics counter is known by its _total', () => {
    const found = families('jobs_created jobs_total', { jobs: 'counter' });
    expect(found).toMatchObject([{ name: 'jobs_total', members: ['jobs_created', 'jobs_total'] }]);
    expect(familyNamed(found, 'jobs_created')).toBe(found[0]);
  });

  test('without metadata, types are guessed from names and marked so', () => {
    const found = families('a_bucket a_count a_sum b b_count b_sum c_total d_info e_count constructor');
    expect(found.map(({ name, type, isGuessed }) => `${name} ${type} ${isGuessed}`)).toEqual([
      'a histogram true',
      'b summary true',
      'c_total counter true',
      'd_info info true',
      'e_count unknown false',
      'constructor unknown false',
    ]);
  });

  test('a count is marked incomplete when statistics leave a member out', () => {
    expect(families('x_bucket x_count', {}, { x_bucket: 20 })).toMatchObject([
      { series: 20, isCounted: false },
    ]);
  });
});

describe('prefixes', () => {
  const groups = (names, counts = {}) =>
    groupByPrefix(families(names, {}, counts)).map(({ prefix, series }) => [prefix, series]);

  test('metrics split at the first word in which they differ', () => {
    expect(groups('go_gc_a go_gc_b node_a node_b up', { go_gc_a: 1, go_gc_b: 2, up: 4 })).toEqual([
      ['go_gc_', 3],
      ['node_', 0],
      ['up', 4],
    ]);
    expect(groups('node_cpu_a node_cpu_b node_disk.a node_disk.b').map(([prefix]) => prefix)).toEqual([
      'node_cpu_',
      'node_disk.',
    ]);
  });

  test('a prefix has a step for each of its words', () =>
    expect(prefixSteps('a_b.c:')).toEqual(['a_', 'a_b.', 'a_b.c:']));
});

test('counting the active series completes a family, unless the statistics already know of more', () => {
  const [family] = buildFamilies(['a_bucket', 'a_count'], new Map(), new Map([['a_bucket', 100]]));
  const counted = (a_bucket) => withActiveCounts(family, new Map(Object.entries({ a_bucket, a_count: 5 })));
  expect(counted(100)).toMatchObject({ series: 105, isCounted: true });
  expect(counted(50)).toMatchObject({ series: 100, isCounted: false });
});
