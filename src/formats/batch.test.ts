import { expect, it } from 'vitest';
import { EMPTY_HISTOGRAM } from '../model/histogram/histogram';
import { Batch, SeriesTable } from './batch';
import { FileError } from './errors';

it('refuses the first sample past its room, counting a histogram as several', () => {
  const floats = new Batch(new SeriesTable(), 300);
  for (let i = 0; i < 300; i++) floats.add(0, i, i);
  expect(floats.valueAt(299)).toBe(299);
  expect(() => floats.add(0, 300, 1)).toThrow(FileError);

  const histograms = new Batch(new SeriesTable(), 300);
  const fill = () => {
    for (let i = 0; i < 100; i++) histograms.add(0, i, EMPTY_HISTOGRAM);
  };
  expect(fill).toThrow(FileError);
});

it('refuses the first series past its room, and has room again once a refused file is forgotten', () => {
  const table = new SeriesTable(2);
  expect(['a', 'b', 'a'].map((name) => table.idOf(['__name__', name]))).toEqual([0, 1, 0]);
  expect(() => table.idOf(['__name__', 'c'])).toThrow('more than 2 series');
  table.truncate(1);
  expect(table.idOf(['__name__', 'c'])).toBe(1);
});

it('tells apart series whose hashes are the same', () => {
  // Among this many, some of the 30-bit hashes are.
  const all = Array.from({ length: 100_000 }, (_, i) => ['a', String(i * 7919), 'b', String(i % 13)]);
  const table = new SeriesTable();
  expect(all.every((labels, i) => table.idOf(labels) === i)).toBe(true);
  table.truncate(50_000);
  expect(all.every((labels, i) => table.idOf([...labels]) === i)).toBe(true);
});
