import { afterEach, describe, expect, it, vi } from 'vitest';
import { seededRandom } from './math/random';
import { pacedSort, Pacer } from './pacer';

it.each([0, 3, 10_001])('sorts %i items stably', async (length) => {
  const random = seededRandom(length);
  const items = Array.from({ length }, (_, i) => Math.floor(random() * 50) + i / length);
  const byWholePart = (a, b) => Math.floor(a) - Math.floor(b);
  expect(await pacedSort(items, new Pacer(), byWholePart)).toEqual(items.toSorted(byWholePart));
});

async function spin(pacer) {
  for (;;) if (pacer.due()) await pacer.pause();
}

afterEach(() => vi.unstubAllGlobals());

describe.each(['setImmediate', 'MessageChannel'])('with %s', (way) => {
  it('lets a timer stop endless jobs, with its reason', async () => {
    if (way === 'MessageChannel') vi.stubGlobal('setImmediate', undefined);
    const controller = new AbortController();
    setTimeout(() => controller.abort('stopped'), 1);
    const jobs = [1, 2, 3].map(() => spin(new Pacer(controller.signal)));
    expect(await Promise.allSettled(jobs)).toEqual(Array(3).fill({ status: 'rejected', reason: 'stopped' }));
  });
});

it('resumes jobs in turn, and an aborted one first', async () => {
  const order = [];
  const controller = new AbortController();
  const pauses = [
    new Pacer().pause().then(() => order.push('first')),
    new Pacer().pause().then(() => order.push('second')),
    new Pacer(controller.signal).pause().catch(() => order.push('aborted')),
  ];
  controller.abort();
  await Promise.all(pauses);
  expect(order).toEqual(['aborted', 'first', 'second']);
});
