// Our scripts' expected values, checked against a real Prometheus. Our engine takes no part.
import { describe, expect, it, onTestFinished } from 'vitest';
import { Store } from '../../src/store/store';
import { askPrometheus } from '../differential/compare';
import { startPrometheus } from '../support/peers';
import { remoteWrite } from '../support/remote-write';
import { missing } from '../support/requirements';
import { checkApiReply } from './api-reply';
import { loadSeries } from './load';
import { OWN_SCRIPTS, readOwnScript } from './own-scripts';

/** Prometheus only warns of those that it does not know. */
const SYNTAX_FEATURES = [
  'promql-experimental-functions',
  'promql-duration-expr',
  'promql-extended-range-selectors',
  'promql-binop-fill-modifiers',
];

/** An evaluation must pass, unless it is marked as newer than this Prometheus; then it must not. */
async function disagreements({ commands, evaluations, feature }) {
  const features = feature ? [...SYNTAX_FEATURES, feature] : SYNTAX_FEATURES;
  const { url, stop } = await startPrometheus({ flags: [`--enable-feature=${features}`] });
  onTestFinished(stop);
  const { version } = (await (await fetch(`${url}/api/v1/status/buildinfo`)).json()).data;
  const minor = Number(/^3\.(\d+)/.exec(version)[1]);

  const store = new Store();
  for (const command of commands) if (command.kind === 'load') loadSeries(store, command);
  if (store.span) await remoteWrite(url, store);

  const found = [];
  for (const evaluation of evaluations) {
    const { line, query, time, grid, since = 0 } = evaluation;
    const reply = await askPrometheus(url, time === undefined ? { query, grid } : { query, time });
    try {
      checkApiReply(evaluation, reply);
      if (since > minor) found.push(`${line}: ${query}: needs no mark, as ${version} agrees`);
    } catch (error) {
      if (since <= minor) found.push(`${line}: ${query}: ${error.message}`);
    }
  }
  return found;
}

describe.skipIf(missing('prometheus'))('a real Prometheus', () => {
  it.each(OWN_SCRIPTS)('gives what $name expects, except where that is marked as newer', async (script) => {
    expect(await disagreements(script)).toEqual([]);
  });

  it('finds wrong values, buckets, annotations and errors, and a needless mark', async () => {
    const script = [
      'load 1m\nh {{count:3 sum:4 buckets:[1 2]}}',
      'eval instant at 0 histogram_count(h)\n{} 4',
      'eval instant at 0 h\nh {{count:3 sum:4 offset:1 buckets:[1 2]}}',
      'eval instant at 0 h + 1',
      'eval instant at 0 h +\nexpect fail regex: other',
      '# Since 3.999: counting.\neval instant at 0 count(h)\n{} 1',
    ];
    expect(await disagreements(readOwnScript(script.join('\n\n')))).toEqual(
      ['expected 4, got 3', '"indexes":[1,2]', 'unexpected info', 'matching /other/', 'needs no mark'].map(
        (text) => expect.stringContaining(text),
      ),
    );
  });
});
