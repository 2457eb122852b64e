import { describe, expect, it } from 'vitest';
import { AGGREGATIONS, FUNCTIONS } from '../../src/promql/catalogue/catalogue';
import { KEYWORDS } from '../../src/promql/catalogue/keywords';
import { parseQuery } from '../../src/promql/parse';
import { nodesOf } from '../../src/promql/walk';
import { OWN_SCRIPTS, readOwnScript } from './own-scripts';
import { runCommands } from './run';

const FEATURES = {
  'promql-delayed-name-removal': { delayedNameRemoval: true },
  'use-start-timestamps': { startTimestamps: true },
};

describe.each(OWN_SCRIPTS)('$name', ({ text, commands, evaluations, feature }) => {
  it('passes with only the feature that it needs, and with all of them', async () => {
    const clean = { passed: text.match(/^eval/gm).length, failures: [] };
    expect(await runCommands(commands, FEATURES[feature] ?? {})).toEqual(clean);
    expect(await runCommands(commands)).toEqual(clean);
    expect(evaluations.filter(({ since }) => since)).toHaveLength(text.match(/^# Since/gm)?.length ?? 0);
  });
});

it('an annotation that our script does not name fails it', async () => {
  const { failures } = await runCommands(
    readOwnScript('eval instant at 0 quantile(2, vector(1))\n{} Inf').commands,
  );
  expect(failures).toMatchObject([{ problem: expect.stringContaining('unexpected warn') }]);
});

function wordsOf(node) {
  const { fillLeft, fillRight } = node;
  const [left, right] = [fillLeft !== undefined, fillRight !== undefined];
  return [
    node.name,
    node.kind === 'unary' ? `unary ${node.op}` : node.op,
    node.extension,
    node.returnsBool && 'bool',
    node.offset && 'offset',
    typeof node.at === 'number' ? '@' : `@ ${node.at}()`,
    node.kind,
    left && fillLeft === fillRight ? 'fill' : left ? 'fill_left' : right && 'fill_right',
    ...[node.grouping, node.matching, node.group].map((clause) => clause?.keyword),
    ...(node.matchers ?? []).map(({ op }) => (op === '!=' ? '!= matcher' : op)),
  ];
}

it('our scripts get an answer from every function, aggregation, operator and modifier', () => {
  const answered = OWN_SCRIPTS.flatMap(({ evaluations }) => evaluations).filter(
    ({ series, scalar, string }) => series.length > 0 || (scalar ?? string) !== undefined,
  );
  const used = new Set(answered.flatMap(({ query }) => nodesOf(parseQuery(query)).flatMap(wordsOf)));
  const wanted = [
    ...[FUNCTIONS, AGGREGATIONS, KEYWORDS].flatMap((catalogue) => [...catalogue.keys()]),
    ...'+ - * / % ^ == != < <= > >= = subquery'.split(' '),
    ...['!= matcher', 'unary -', 'unary +', '@ start()', '@ end()'],
  ];
  expect(wanted.filter((word) => !used.has(word))).toEqual([]);
});
