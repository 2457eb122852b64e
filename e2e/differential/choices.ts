import { seededRandom } from '../../src/model/math/random';

export const words = (text) => text.split(' ');

export const COMPARISONS = words('== != < <= > >=');

/** Ways to choose, all from one seeded sequence. */
export function chooser(seed: number) {
  const random = seededRandom(seed);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  return {
    random,
    pick,
    oneOf: (...makers) => pick(makers)(),
    maybe: (chance, text) => (random() < chance ? text : ''),
  };
}
