import { MOST_REMEMBERED } from '../limits';

/** Series share most of their values, so a regex or hash runs once for each distinct one. */
export function remembered<Result>(compute: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    let result = results.get(text);
    if (result === undefined) {
      result = compute(text);
      if (results.size < MOST_REMEMBERED) results.set(text, result);
    }
    return result;
  };
}

/** For label names, which mostly stand where they stood in the series before; that saves even the look-up. */
export function rememberedByPlace<Result>(
  compute: (name: string) => Result,
): (name: string, place: number) => Result {
  const lookUp = remembered(compute);
  const last: { name: string; result: Result }[] = [];
  return (name, place) => {
    if (last[place]?.name !== name) last[place] = { name, result: lookUp(name) };
    return last[place].result;
  };
}
