/** Given a runner's `afterEach`, gives `started(thing)`: it waits for the thing, and stops it when the test ends. */
export function stoppedAfter(afterEach) {
  const running = [];
  afterEach(() => Promise.all(running.splice(0).map((thing) => thing.stop())));
  return async (starting) => {
    const thing = await starting;
    running.push(thing);
    return thing;
  };
}
