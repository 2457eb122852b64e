import { END } from '../../src/explain/shop.testing';
import { labelsFromObject } from '../../src/model/labels/labels';
import { Store } from '../../src/store/store';

/** More than any source lists, of series or of a label's values. */
const PODS = 30_000;

/** Metrics with a series a pod. The last pods in any order are the ones that a sample misses. */
export function fleetStore() {
  const store = new Store();
  const add = (name, labels, value) =>
    store.float(store.series(labelsFromObject({ __name__: name, job: 'big', ...labels })), END, value);
  for (let i = 0; i < PODS; i++) {
    const labels = { pod: `pod-${i}`, ns: `ns-${i % 50}` };
    add('big_metric', labels, i);
    add('big_cap', { ...labels, unit: 'core' }, 2);
    add('big_info', { pod: `Pod-${i}`, team: `t${i % 7}` }, 1);
    add('big_owner', { pod_name: `pod-${i}`, team: `t${i % 7}` }, 1);
  }
  add('rare', { pod: 'pod-x', zone: 'a' }, 1);
  for (let i = 0; i < 1_500; i++) {
    for (let le = 1; le <= 8; le++)
      add('wait_bucket', { pod: `pod-${i}`, le: le < 8 ? `${le}.0` : '+Inf' }, i % 3 === 1 ? le : 0);
  }
  return store;
}
