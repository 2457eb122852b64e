import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { FUNCTIONS } from '../../src/promql/catalogue/catalogue';
import { analyzeQuery } from '../../src/promql/parse';
import { queries } from '../../src/promql/queries.testing';
import { tokensOf } from '../../src/promql/tokens';
import { childrenOf } from '../../src/promql/walk';
import { startPrometheus } from '../support/peers';
import { missing } from '../support/requirements';

const RUNS = Number(process.env.RUNS ?? 500);

const CHANGED_SINCE_3_5 = [
  // An operator after `offset -(…)` no longer extends the offset, as duration_expression.test shows.
  /offset\s*[-+]\s*\(/,
  // `start()` and `end()` became functions.
  /(?<!@\s*)\b(start|end)\s*\(/,
  // `anchored` became a modifier.
  /[\w)\]}]\s+anchored\b/,
];

/** How our tree and Prometheus's both group their operators, with each number's value. */
function ourShape(expr) {
  const label = expr.kind === 'number' ? expr.value + 0 : (expr.op ?? expr.name ?? '');
  return [label, ...childrenOf(expr).map(ourShape)];
}

function theirShape({ type, val, op, func, param, expr, lhs, rhs, args }) {
  const label =
    type === 'numberLiteral' ? Number(val.replace('Inf', 'Infinity')) + 0 : (op ?? func?.name ?? '');
  return [label, ...[param, expr, lhs, rhs, ...(args ?? [])].filter(Boolean).map(theirShape)];
}

/** Valid queries with a token dropped, doubled, swapped or replaced, so that most are nearly valid. */
function damagedQueries() {
  const spare = fc.constantFrom(
    ...'( ) [ ] { } , : @ - + ^ == = =~ bool by without on group_left offset or sum rate 1 5m 1.5m 0 0x 1e 1__0 "a" "\\." inf a:b'.split(
      ' ',
    ),
  );
  return fc
    .tuple(queries({ recent: false }), fc.nat(), fc.nat({ max: 3 }), spare)
    .map(([query, place, how, other]) => {
      const tokens = tokensOf(query);
      const { from, to, text } = tokens[place % tokens.length];
      return (
        query.slice(0, from) +
        [' ', ` ${text} ${text} `, ` ${other} ${text}`, ` ${other} `][how] +
        query.slice(to)
      );
    });
}

describe.skipIf(missing('prometheus'))('compared with a real Prometheus', () => {
  let prometheus;
  beforeAll(async () => {
    prometheus = await startPrometheus({
      flags: ['--enable-feature=promql-experimental-functions,promql-duration-expr'],
    });
  });
  afterAll(() => prometheus?.stop());

  async function ask(query: string) {
    const reply = await fetch(`${prometheus.url}/api/v1/parse_query`, {
      method: 'POST',
      body: new URLSearchParams({ query }),
    });
    return reply.json();
  }

  async function differences(texts: string[]) {
    const found = [];
    let refused = 0;
    for (const query of texts.filter((text) => !CHANGED_SINCE_3_5.some((change) => change.test(text)))) {
      const { data, error } = await ask(query);
      const { expr, errors } = analyzeQuery(query);
      if (error) refused++;
      const [ours, theirs] = [
        errors.length ? 'refused' : ourShape(expr),
        error ? 'refused' : theirShape(data),
      ];
      if (JSON.stringify(ours) !== JSON.stringify(theirs))
        found.push({ query, ours: errors[0]?.message, theirs: error });
    }
    return { found, refused };
  }

  test('generated queries are accepted and grouped alike', async () => {
    expect(await differences(fc.sample(queries({ recent: false }), RUNS))).toEqual({ found: [], refused: 0 });
  });

  test('damaged queries are accepted or refused alike', async () => {
    const { found, refused } = await differences(fc.sample(damagedQueries(), 2 * RUNS));
    expect(found).toEqual([]);
    expect(refused).toBeGreaterThan(RUNS);
  });

  test('the awkward cases are accepted or refused alike', async () => {
    const cases = String.raw`
      -2^2 | 1./4 | a + b offset 5m | a + b[5m:] | offset | sum | sum{} | sum by | SUM BY (a) (b) | a{x="\."} | a{x=~"(?=a)"}
      {"http.server.duration", "service.name"="x"} | {} | {a=""} | {a!=""} | a{,} | a{b="c",} | a{b:c="d"} | {"a", "b"} | a{"b"}
      sum by (a:b) (c) | sum by (without) (a) | sum by (inf) (a) | sum by ("") (a) | sum by (a,) (b) | sum by (,) (a) | {""="a"}
      010 | 08 | 0x1F | 0x | 1e | 1e999 | 1_000 | 1__0 | 1_ | .5 | 1.e2 | 0xFFFFFFFFFFFFFFFF | 1h30m | 30m1h | 1y1w | 300y | 5M
      "\xff" | "\400" | "\ud800" | "\u12" | '\"' | "\'" | a offset 0 offset 1m | a offset 1m offset 1m | a offset --1m
      a offset (1m) * 2 | a offset (1m) * b | a[-1m] | a[1m:0] | a[1m:1m:1m] | a @ inf | a @ -1 | a @ 5m
      a @ start()[5m] | a @ 1[5m] | (a)[5m] | (a) offset 1m | a[5m][5m:] | a * on () 2 | a * on () group_left (b) | bool | a atan2 b
      a == bool on (b) group_right c | -"a" | -a[5m] | ("a") | label_join(a, "b", "c") | sort_by_label(a) | count_values(("a"), b)`;
    const texts = cases.trim().split(/\n\s*| \| /);
    expect((await differences(texts)).found).toEqual([]);
  });

  test('each function that it knows takes and gives the types that the catalogue says', async () => {
    const unknown = [];
    for (const { name, params, minArgs, returns } of FUNCTIONS.values()) {
      const call = (count) =>
        `${name}(${params.slice(0, count).map(({ type }) => ({ scalar: '1', string: '"a"', vector: '{a="b"}', matrix: 'a[1m]' })[type])})`;
      const { data } = await ask(call(params.length));
      if (!data) {
        unknown.push(name);
        continue;
      }
      expect(data.func, name).toMatchObject({
        argTypes: params.map(({ type }) => type),
        returnType: returns,
      });
      expect((await ask(call(minArgs))).error, name).toBeUndefined();
      if (minArgs > 0) expect((await ask(call(minArgs - 1))).error, name).toBeDefined();
    }
    // These came after Prometheus 3.5.
    const recent =
      'end first_over_time histogram_quantiles max_of min_of range start start_timestamp step ts_of_first_over_time';
    expect(recent.split(' ')).toEqual(expect.arrayContaining(unknown));
  });
});
