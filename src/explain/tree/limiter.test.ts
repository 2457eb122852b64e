import { expect, it } from 'vitest';
import { Limiter } from './limiter';

const settled = () => new Promise((resolve) => setImmediate(resolve));

it('runs jobs in order, so many at once, and skips those given up', async () => {
  const limiter = new Limiter(2);
  const started = [];
  const jobs = [0, 1, 2, 3, 4].map((number) => {
    const job = { controller: new AbortController() };
    const work = () =>
      new Promise((finish, fail) => {
        started.push(number);
        Object.assign(job, { finish, fail });
      });
    job.outcome = limiter.run(work, job.controller.signal).catch((error) => error.name);
    return job;
  });
  await settled();
  expect(started).toEqual([0, 1]);

  jobs[2].controller.abort();
  jobs[0].fail(new RangeError());
  await settled();
  expect(started).toEqual([0, 1, 3]);

  jobs[3].finish('three');
  await settled();
  jobs[1].finish('one');
  jobs[4].finish('four');
  const outcomes = await Promise.all(jobs.map(({ outcome }) => outcome));
  expect(outcomes).toEqual(['RangeError', 'one', 'AbortError', 'three', 'four']);

  const both = [5, 6].map((number) =>
    limiter.run(async () => started.push(number), jobs[0].controller.signal),
  );
  expect(await Promise.all(both)).toEqual([5, 6]);
});
