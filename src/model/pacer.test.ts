import { afterEach, describe, expect, it, vi } from 'vitest';
import { Pacer } from './pacer';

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
