import { expect, it } from 'vitest';
import { DAY, HOUR } from '../../model/time/duration';
import { summariseOpened } from './summary';

const report = (start, end = start, rest = {}) => ({
  ...{ name: 'a', series: 1, samples: 1, errors: 0, warnings: 0, guesses: [] },
  span: { start, end },
  ...rest,
});
const message = (opened, others = []) => summariseOpened(opened, others).message;

it('says when files are too far apart to be seen together', () => {
  expect(message([report(0), report(HOUR), report(DAY)])).toBe('Opened 3 files: 3 samples.');
  expect(message([report(0, 40 * DAY), report(DAY), report(39 * DAY)])).toBe('Opened 3 files: 3 samples.');
  expect(message([report(30 * DAY), report(0)])).toContain('30 days apart');
  expect(message([report(30 * DAY)], [report(0)])).toContain('30 days apart');
  expect(message([report(0)], [report(HOUR)])).toContain('The new data is older');
});

it('says when files were only guessed to be of one target', () => {
  expect(message([report(0, 0, { guesses: ['one target'] })], [report(0)])).toContain(
    'scrapes of one target',
  );
});
