import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { formatSeries, labelsFrom } from '../model/labels/labels';
import { bytesOf, inputOf, load } from './load.testing';
import { FORMAT_NAMES } from './names';
import { WRITERS } from './writers.testing';

const awkward = fc.string({
  unit: fc.constantFrom(...'ab "\\\n\t{}[],=#é☃𝄞<&\''),
  minLength: 1,
  maxLength: 6,
});
const name = fc.constantFrom('up', 'a:b', 'http.requests', 'é "x"', '__proto__', 'constructor');

function data(format) {
  const start = format === 'series' || format === 'unit-test' ? 0 : 1_700_000_000_123;
  const samples = fc
    .uniqueArray(fc.tuple(fc.nat(9), fc.double()), { minLength: 1, maxLength: 4, selector: ([step]) => step })
    .map((points) => points.map(([step, value]) => [start + 1000 * step, value]).sort((a, b) => a[0] - b[0]));
  const labels = fc.uniqueArray(fc.tuple(name, awkward), { maxLength: 3, selector: ([key]) => key });
  return fc.uniqueArray(fc.record({ name, labels, samples }), {
    minLength: 1,
    maxLength: 4,
    selector: nameOf,
  });
}

function nameOf({ name, labels }) {
  return formatSeries(labelsFrom([['__name__', name], ...labels]));
}

const OPTIONS = { keepOtlpNames: true };

describe.each(FORMAT_NAMES)('%s', (format) => {
  const write = (all) => bytesOf(WRITERS[format](all));

  it('is detected, and gives back what was written', () =>
    fc.assert(
      fc.asyncProperty(data(format), async (all) => {
        const { series, report } = await load(write(all), OPTIONS);
        expect(series).toEqual(Object.fromEntries(all.map((one) => [nameOf(one), one.samples])));
        expect(report).toMatchObject({ format, errors: 0, series: all.length });
      }),
      { numRuns: 60 },
    ));

  it('reads the same wherever buffers end, gzipped or not', () =>
    fc.assert(
      fc.asyncProperty(
        data(format),
        fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }),
        fc.boolean(),
        async (all, cuts, gzipped) => {
          // Detection gathers the first 64 KiB into one buffer, so the data must come after that.
          const one = write(all);
          const padding =
            format.startsWith('remote') || format.includes('protobuf')
              ? Buffer.concat(
                  Array(format.startsWith('remote') ? 0 : Math.ceil(66_000 / one.length)).fill(one),
                )
              : Buffer.from(' '.repeat(66_000) + '\n');
          const content = Buffer.concat([format.includes('json') ? one : Buffer.alloc(0), padding, one]);
          const options = { ...OPTIONS, format };
          const whole = await load(content, options);
          const buffers = gzipped
            ? inputOf(gzipSync(content), { cuts })
            : inputOf(content, {
                cuts: [Math.min(65_536, padding.length + 1), ...Array(one.length).fill(cuts).flat()],
              });
          const pieces = await load([buffers], options);
          expect(Object.keys(whole.series)).toHaveLength(all.length);
          expect(pieces.series).toEqual(whole.series);
          expect(pieces.diagnostics).toEqual(whole.diagnostics);
        },
      ),
      { numRuns: 12 },
    ));

  it('answers damaged bytes with a report, never a crash', () =>
    fc.assert(
      fc.asyncProperty(
        data(format),
        fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 3 })), {
          minLength: 1,
          maxLength: 4,
        }),
        fc.option(fc.nat()),
        fc.boolean(),
        async (all, edits, cut, named) => {
          let bytes = [...write(all)];
          for (const [at, removed, added] of edits) bytes.splice(at % bytes.length, removed, ...added);
          if (cut !== null) bytes = bytes.slice(0, cut % bytes.length);
          const { report, store } = await load(Uint8Array.from(bytes), {
            format: named ? format : undefined,
          });
          expect(report.series > 0 || report.diagnostics.length > 0).toBe(true);
          expect(store.sampleCount).toBeLessThanOrEqual(report.samples);
          if (report.refused) expect(store.sampleCount).toBe(0);
        },
      ),
      { numRuns: 150 },
    ));
});
