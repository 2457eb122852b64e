import { describe, expect, it } from 'vitest';
import { contentsOf, inputOf, load } from '../../formats/load.testing';
import { Store } from '../../store/store';
import { Recording } from './recording';
import { targetLabels, withTargetLabels } from './scrape-writer';

const T = 1_700_000_000_000;
const TARGET = ['instance', 'i', 'job', 'j'];

async function scrape(recording, time, text, target = TARGET) {
  const samples = text === undefined ? undefined : (await load([inputOf(text, { time })])).store;
  return recording.add(target, { time, duration: 250, samples });
}

/** The samples of one of the target's series, with times counted from the start. */
const pointsOf = ({ store }, name) =>
  contentsOf(store)[`${name}{instance="i", job="j"}`]?.map(([time, value]) => [time - T, value]);

describe('a recording', () => {
  it('marks a series stale once when it goes, and all of them when the target does', async () => {
    const recording = new Recording();
    const texts = ['a 1\nb 2\n', 'a 3\n', undefined, undefined, 'a 0\nb 4\n'];
    for (const [i, text] of texts.entries()) await scrape(recording, T + i, text);
    expect(pointsOf(recording, 'a')).toEqual([
      [0, 1],
      [1, 3],
      [2, 'stale'],
      [4, 0],
    ]);
    expect(pointsOf(recording, 'b')).toEqual([
      [0, 2],
      [1, 'stale'],
      [4, 4],
    ]);
    expect(pointsOf(recording, 'up').map(([, value]) => value)).toEqual([1, 1, 0, 0, 1]);
    expect(pointsOf(recording, 'scrape_samples_scraped').map(([, value]) => value)).toEqual([2, 1, 0, 0, 2]);
    expect(pointsOf(recording, 'scrape_duration_seconds')[0]).toEqual([0, 0.25]);
  });

  it('keeps targets apart, and ends every series at a pause', async () => {
    const recording = new Recording();
    await scrape(recording, T, 'a 1\n');
    await scrape(recording, T + 1, undefined, ['instance', 'other', 'job', 'j']);
    recording.interrupt(TARGET, T + 5);
    expect(pointsOf(recording, 'a')).toEqual([
      [0, 1],
      [5, 'stale'],
    ]);
    expect(pointsOf(recording, 'up')).toEqual([
      [0, 1],
      [5, 'stale'],
    ]);
  });

  it('honours a sample’s own timestamp unless it is far off, and never marks it stale', async () => {
    const recording = new Recording();
    expect(await scrape(recording, T, `a 1 ${T - 7}\nb 1 ${T + 86_400_000}\n`)).toBe(1);
    await scrape(recording, T + 1, 'c 1\n');
    expect([pointsOf(recording, 'a'), pointsOf(recording, 'b')]).toEqual([[[-7, 1]], undefined]);
  });

  it('keeps an exemplar once while the target repeats it', async () => {
    const recording = new Recording();
    for (const [i, id] of ['x', 'x', 'y'].entries())
      await scrape(recording, T + i, `# TYPE a counter\na_total 1 # {id="${id}"} 1\n# EOF\n`);
    const exemplars = recording.store.index.all.flatMap((series) => series.exemplars);
    expect(exemplars.map(({ labels, time }) => [labels[1], time - T])).toEqual([
      ['x', 0],
      ['y', 2],
    ]);
  });

  it.each([
    ['steady series', () => 0],
    ['series that change with every scrape', (i) => i],
  ])('stays within its budget with %s, dropping the oldest samples', (_, generation) => {
    const recording = new Recording(200_000);
    for (let i = 0; i < 1000; i++) {
      const samples = new Store();
      for (let n = 0; n < 20; n++)
        samples.float(samples.series(['__name__', 'a', 'n', `${generation(i)}-${n}`]), T + i, i);
      recording.add(TARGET, { time: T + i, duration: 1, samples });
      expect(recording.bytes).toBeLessThanOrEqual(200_000);
    }
    const { span, sampleCount, seriesCount } = recording.store;
    expect([recording.trimmed, span.end]).toEqual([true, T + 999]);
    expect(sampleCount).toBe((span.end - span.start + 1) * 23);
    expect(sampleCount * 16 + seriesCount * 500).toBeLessThan(200_000);
    expect(recording.bytes).toBeGreaterThan(150_000);
  });
});

it('moves a scraped label out of the target’s way', () => {
  const scraped = ['__name__', 'a', 'exported_job', 'older', 'job', 'own'];
  expect(withTargetLabels(scraped, TARGET)).toEqual([
    '__name__',
    'a',
    'exported_exported_job',
    'own',
    'exported_job',
    'older',
    ...TARGET,
  ]);
});

it('gives each target an instance of its own', () => {
  const urls = ['http://a:1/metrics', 'http://b/x', 'http://b/y', 'http://b/y'];
  expect(targetLabels(urls.map((url) => ({ url }))).map((labels) => labels[1])).toEqual([
    'a:1',
    'b/x',
    'b/y',
    'b/y#4',
  ]);
});
