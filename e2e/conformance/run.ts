import { readdirSync } from 'node:fs';
import { Engine, readsEvaluationTime } from '../../src/engine/engine';
import { QueryError } from '../../src/model/query-error';
import { errorMessage } from '../../src/model/text/strings';
import { MINUTE } from '../../src/model/time/duration';
import type { Expr } from '../../src/promql/ast';
import { parseQuery } from '../../src/promql/parse';
import { childrenOf, isSelector, nodesOf } from '../../src/promql/walk';
import { Store } from '../../src/store/store';
import { hasDataSet } from '../support/data-sets';
import { sharedData } from '../support/requirements';
import { checkAnnotations, checkFailure, checkResult } from './compare';
import { loadSeries } from './load';
import { readScript, type Command, type Evaluation } from './script';

/** What the scripts assume, and Prometheus has off by default. */
const SCRIPT_OPTIONS = { delayedNameRemoval: true, startTimestamps: true };

export function upstreamScripts() {
  if (!hasDataSet('promql')) throw new Error("Prometheus's are missing; `npm run setup:data` downloads them");
  const names = readdirSync(sharedData('promql')).filter((name) => name.endsWith('.test'));
  return names.map((name) => sharedData('promql', name));
}

/** Checks a reply, or the failure that comes instead. Gives the result if there is one. */
async function checkOutcome(evaluation: Evaluation, run) {
  let reply;
  try {
    reply = await run();
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    checkFailure(evaluation, error.message);
    return undefined;
  }
  if (evaluation.expect.fail) throw new Error('expected a failure, got a result');
  checkAnnotations(evaluation, reply.annotations);
  checkResult(evaluation, reply.result);
  return reply.result;
}

function middleStep({ series }, type: string) {
  const samples = series
    .filter(({ present }) => present[1])
    .map(({ labels, values, histograms }) => ({ labels, value: values[1], histogram: histograms?.[1] }));
  return type === 'scalar' ? { type, value: samples[0].value } : { type, samples };
}

async function inVariant(name: string, check) {
  try {
    await check();
  } catch (error) {
    throw new Error(`${name}: ${errorMessage(error)}`, { cause: error });
  }
}

async function checkInstant(engine: Engine, evaluation: Evaluation, expr: Expr, time: number) {
  const result = await checkOutcome(evaluation, () => engine.instant(expr, time));
  if (result?.type !== 'vector' && result?.type !== 'scalar') return;
  if (/(start|end|range|step)\(\)/.test(evaluation.query)) return;
  await inVariant('as the middle step of a range query', async () => {
    const reply = await engine.range(expr, { start: time - MINUTE, end: time + MINUTE, step: MINUTE });
    if (!evaluation.expect.ordered) checkResult(evaluation, middleStep(reply.result, result.type));
  });
}

/** Gives every outermost selector and subquery an `@`. Says whether the query then is the same at any time. */
function pinTo(time: number, expr: Expr): boolean {
  if (isSelector(expr) || expr.kind === 'subquery') {
    Object.assign(expr, { at: expr.at ?? time });
    return true;
  }
  const moves =
    expr.kind === 'call' && (readsEvaluationTime(expr) || /^(start|end|range|step)$/.test(expr.name));
  return !moves && childrenOf(expr).every((child) => pinTo(time, child));
}

async function checkEvaluation(engine: Engine, evaluation: Evaluation) {
  const { query, time, grid } = evaluation;
  if (time === undefined) return checkOutcome(evaluation, () => engine.range(parseQuery(query), grid));
  if (evaluation.expect.fail) return checkOutcome(evaluation, () => engine.instant(parseQuery(query), time));
  await checkInstant(engine, evaluation, parseQuery(query), time);
  const pinned = parseQuery(query);
  if (nodesOf(pinned).some(({ at }) => typeof at === 'string') || !pinTo(time, pinned)) return undefined;
  for (const other of time === 0 ? [-1000, 1000] : [-10 * time, 0, Math.trunc(time / 5), 10 * time]) {
    await inVariant(`pinned with @ and run at ${other / 1000} s`, () =>
      checkInstant(engine, evaluation, pinned, other),
    );
  }
  return undefined;
}

/** Runs a script. Each evaluation passes or fails once; a block that cannot be read or loaded is a failure too. */
export async function runCommands(commands: Command[], options = SCRIPT_OPTIONS) {
  let store = new Store();
  let passed = 0;
  const failures: { line: number; query?: string; problem: string }[] = [];
  for (const command of commands) {
    try {
      if (command.kind === 'unreadable') throw new Error(command.problem);
      if (command.kind === 'clear') store = new Store();
      else if (command.kind === 'load') loadSeries(store, command);
      else {
        await checkEvaluation(new Engine(store, options), command);
        passed++;
      }
    } catch (error) {
      failures.push({ line: command.line, query: command.query, problem: errorMessage(error) });
    }
  }
  return { passed, failures };
}

export const runScript = (script: string) => runCommands(readScript(script));
