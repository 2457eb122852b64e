import { describe, expect, it } from 'vitest';
import { inputOf, load, MODIFIED } from '../load.testing';
import { delimited } from '../writers.testing';
import { targetInName, timeInName } from './schedule';

const scrape = (value, extra = '') =>
  `${extra}# HELP b B\n# TYPE b counter\nb{c="1"} ${value}\nb{c="2"} ${value}\n# TYPE d gauge\nd ${value}\n`;
const file = (name, value, modified = MODIFIED) => inputOf(scrape(value), { name, modified });
/** Each sample as [seconds from the modification time, value]. */
const relative = (points) => points.map(([time, value]) => [(time - MODIFIED) / 1000, value]);

describe('scrapes appended to one file', () => {
  it.each(
    Object.entries({
      plain: scrape,
      'without comments': (value) => scrape(value).replace(/#.*\n/g, ''),
      'of one series': (value) => `d ${value}\n`,
      'of one family': (value) => `# TYPE d gauge\nd ${value}\n`,
      OpenMetrics: (value) => `# TYPE d gauge\nd ${value}\n# EOF\n`,
      'with curl -i': (value) => `HTTP/1.1 200 OK\r\nAge: 0\r\n\r\n${scrape(value)}`,
      protobuf: (value) =>
        delimited([
          [1, 'string', 'd'],
          [3, 'int', 1],
          [4, [[2, [[1, 'double', value]]]]],
        ]),
    }),
  )('become a time series: %s', async (_, write) => {
    const { series, diagnostics, notes } = await load(
      Buffer.concat([1, 2, 3].map((value) => Buffer.from(write(value)))),
    );
    expect(relative(series.d)).toEqual([
      [-30, 1],
      [-15, 2],
      [0, 3],
    ]);
    expect(diagnostics).toEqual([]);
    expect(notes).toContain('its 3 scrapes were assumed to be 15s apart');
  });

  it('are spaced by the interval, from the time in the name', async () => {
    const { series } = await load([inputOf(scrape(1) + scrape(2), { name: 'app-1700000000.prom' })], {
      interval: 60_000,
    });
    expect(relative(series.d)).toEqual([
      [0, 1],
      [60, 2],
    ]);
  });

  it('may gain series and families at the top, and end early', async () => {
    const second = scrape(2, '# TYPE a gauge\na 2\n').replace('b{c="1"}', 'b{c="0"} 2\nb{c="1"}');
    const { series } = await load(scrape(1) + second + scrape(3, '# TYPE a gauge\na 3\n'));
    expect(relative(series.a)).toEqual([
      [-15, 2],
      [0, 3],
    ]);
    expect(relative(series['b{c="0"}'])).toEqual([[-15, 2]]);
    const cut = await load(scrape(1) + scrape(2).replace('# TYPE d gauge\nd 2\n', ''));
    expect(relative(cut.series.d)).toEqual([[-15, 1]]);
    expect(relative(cut.series['b{c="2"}'])).toEqual([
      [-15, 1],
      [0, 2],
    ]);
  });

  it.each([
    '# TYPE d gauge\nd 1\nd 2\n',
    'd 1\nd 2\ne 1\n',
    'a 1\nb 1\nd 1\ne 1\nd 2\n',
    `${scrape(1)}# TYPE d gauge\nd 2\n`,
  ])('are not invented from a line that is there twice: %j', async (text) => {
    const { series, diagnostics } = await load(text);
    expect(relative(series.d)).toEqual([[0, 1]]);
    expect(diagnostics.join()).toContain('already in the scrape');
  });
});

describe('lines without a timestamp', () => {
  it("take the file's latest", async () => {
    const { series, notes } = await load('a 1\nb 1 2000\nc 1 1000\n');
    expect(series.a).toEqual([[2000, 1]]);
    expect(notes).toContain("1 sample without a timestamp took the file's latest");
  });

  it('take the latest of their own scrape', async () => {
    const timed = (time) => `# TYPE a gauge\na 1 ${time}\n# TYPE b gauge\nb ${time}\n`;
    expect((await load(timed(1000) + timed(7000))).series.b).toEqual([
      [1000, 1000],
      [7000, 7000],
    ]);
  });

  it('take the given time in a live scrape, which is never split', async () => {
    expect((await load([inputOf('a 1\nb 1 5\na 2\nb 2 6\n', { time: 9 })])).series).toEqual({
      a: [[9, 1]],
      b: [
        [5, 1],
        [6, 2],
      ],
    });
  });
});

describe('several files', () => {
  it('take their times from their names first', async () => {
    const { series, notes } = await load([
      file('m-2023-11-14T22-14-20.txt', 2, 5_000),
      file('m-2023-11-14T22-13-20.txt', 1, 9_000),
    ]);
    expect(relative(series.d)).toEqual([
      [0, 1],
      [60, 2],
    ]);
    expect(notes).toContain('from its name');
  });

  it('then from their modification times', async () => {
    const files = [file('b', 2), file('a', 1, MODIFIED - 40_000)];
    expect(relative((await load(files)).series.d)).toEqual([
      [-40, 1],
      [0, 2],
    ]);
    expect(
      relative((await load(files.toReversed(), { ignoreFileTimes: true, interval: 5_000 })).series.d),
    ).toEqual([
      [-5, 1],
      [0, 2],
    ]);
  });

  it('then from the interval, in the order of their numbers or else as given', async () => {
    const numbered = await load([file('10.prom', 3), file('2.prom', 2, MODIFIED - 3), file('1.prom', 1)]);
    expect(relative(numbered.series.d)).toEqual([
      [-30, 1],
      [-15, 2],
      [0, 3],
    ]);
    expect(numbered.notes).toContain('as file 3 of 3, at an assumed interval of 15s');
    expect(relative((await load([file('before', 1), file('after', 2)])).series.d)).toEqual([
      [-15, 1],
      [0, 2],
    ]);
  });

  it('can be different targets, seen at one moment', async () => {
    const federated = inputOf('d{instance="x"} 3\n', { instance: 'hub' });
    const { series } = await load(
      [file('logs/api.prom.gz', 1, MODIFIED - 9e6), file('db.txt', 2), federated],
      { relation: 'targets' },
    );
    expect(relative(series['d{instance="api"}'])).toEqual([[0, 1]]);
    expect(relative(series['d{instance="db"}'])).toEqual([[0, 2]]);
    expect(relative(series['d{exported_instance="x", instance="hub"}'])).toEqual([[0, 3]]);
  });

  it('can be several scrapes of each of several targets', async () => {
    const files = ['api-1700000000', 'db-1700000000', 'api-1700000030'].map((name, i) =>
      file(`${name}.prom`, i),
    );
    const { series } = await load(files, { relation: 'targets' });
    expect(relative(series['d{instance="api"}'])).toEqual([
      [0, 0],
      [30, 2],
    ]);
    expect(relative(series['d{instance="db"}'])).toEqual([[0, 1]]);
  });

  it('that have little in common are seen together, and labelled only if they would collide', async () => {
    const unrelated = (common) => [
      inputOf(`a 1\nb 1\n${common}`, { name: 'one', modified: 0 }),
      inputOf(`c 1\nd 1\n${common}`, { name: 'two' }),
    ];
    const apart = await load(unrelated(''));
    expect(Object.keys(apart.values)).toEqual(['a', 'b', 'c', 'd']);
    expect(apart.store.span).toEqual({ start: MODIFIED, end: MODIFIED });
    const colliding = await load(unrelated('go_threads 7\n'));
    expect(colliding.values).toMatchObject({
      'go_threads{instance="one"}': 7,
      'go_threads{instance="two"}': 7,
    });
    expect(colliding.diagnostics).toEqual([]);
  });

  it('bring made-up series to their own time', async () => {
    const { series } = await load([file('real', 1), inputOf('load 1m\n  fake 1 2 3\n')]);
    expect(relative(series.fake)).toEqual([
      [-120, 1],
      [-60, 2],
      [0, 3],
    ]);
  });
});

it.each([
  ['node-2024-05-01T12:30:05Z.prom', '2024-05-01T12:30:05Z', 'node'],
  ['node_20240501_123005.txt', '2024-05-01T12:30:05Z', 'node'],
  ['20240501123005-node.prom', '2024-05-01T12:30:05Z', 'node'],
  ['dir/2024-05-01 12.30 node', '2024-05-01T12:30:00Z', 'node'],
  ['node-2024-05-01T12:30:05+02:00.prom', '2024-05-01T10:30:05Z', 'node'],
  ['node.2024-05-01.prom', '2024-05-01T00:00:00Z', 'node'],
  ['node.1714566605.prom', '2024-05-01T12:30:05Z', 'node'],
  ['node-1714566605250.prom', '2024-05-01T12:30:05.250Z', 'node'],
  ['node-2024-13-45.prom', undefined, 'node-2024-13-45'],
  ['kube-apiserver-1.35.prom', undefined, 'kube-apiserver-1.35'],
  ['10.0.0.1:9100.prom', undefined, '10.0.0.1:9100'],
])('the name %s tells %s and %s', (name, time, target) => {
  expect(timeInName(name)).toBe(time && Date.parse(time));
  expect(targetInName(name)).toBe(target);
});

it.each([
  ['one scrape', [file('a', 1)], {}, []],
  ['appended scrapes', [inputOf(scrape(1) + scrape(2))], {}, ['interval']],
  ['appended scrapes at a given interval', [inputOf(scrape(1) + scrape(2))], { interval: 1000 }, []],
  ['copies', [file('a', 1), file('b', 2)], {}, ['one target', 'interval']],
  ['files saved apart', [file('a', 1), file('b', 2, MODIFIED + 5000)], {}, ['one target']],
  ['files said to be targets', [file('a', 1), file('b', 2)], { relation: 'targets' }, []],
  ['names that differ in a time', [file('a.1700000000', 1), file('a.1700000060', 2)], {}, []],
  ['names that differ in more', [file('a.1700000000', 1), file('b.1700000060', 2)], {}, ['one target']],
])('owns up to what it guessed about %s', async (_, files, options, guesses) => {
  expect((await load(files, options)).report.guesses).toEqual(guesses);
});
