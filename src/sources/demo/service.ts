import { SECOND } from '../../model/time/duration';
import { Store } from '../../store/store';
import { LocalSource } from '../local-source';
import type { Source } from '../source';
import { LENGTH, SCRAPE_INTERVAL } from './shop';
import { simulateShop } from './simulate';

let demo: Source | undefined;

export function demoSource(): Source {
  if (!demo) {
    const store = new Store({ samplesPerSeries: LENGTH / SCRAPE_INTERVAL + 1 });
    simulateShop(store, Math.floor(Date.now() / SECOND) * SECOND);
    demo = new LocalSource(store);
  }
  return demo;
}
