import { readText } from '../../../model/text/encoding';
import { plainText } from '../../../model/text/prose';
import { errorMessage } from '../../../model/text/strings';
import { formatQuantity } from '../../../model/text/units';
import type { Config } from '../../../relabel/config/config';
import { readConfig } from '../../../relabel/config/read-config';
import { restoreServedConfig } from '../../../relabel/config/served';
import { groupByJob, type Inputs } from '../../../relabel/inputs/input';
import { readData, readInputs } from '../../../relabel/inputs/read-inputs';
import { MAX_TARGETS_FILE_BYTES } from '../../../relabel/limits';
import type { ActiveSource } from '../../shared/source/active-source';
import { FIRST, isExample, typedFrom, withUnixLines } from './case';
import { replaceCase } from './link-sync';
import { useCase } from './store';

/** The job that was open if it has targets; else the first that drops some, since those are what people look for. */
export function jobToShow(
  { jobs }: Config,
  { items }: Inputs,
  current: string | undefined,
): string | undefined {
  const pools = [...groupByJob(items, jobs).byJob].filter(([, targets]) => targets.length > 0);
  const dropping = pools.find(([, targets]) => targets.some(({ report }) => !report?.labels));
  return (pools.find(([name]) => name === current) ?? dropping ?? pools.at(0))?.[0] ?? current;
}

function showTargets(name: string, inputs: Inputs, config = useCase.getState().config): void {
  const { choices, picks, typed } = useCase.getState();
  replaceCase({
    config,
    readable: config,
    choices: { job: jobToShow(config, inputs, choices.job), stage: 'target', off: [] },
    // An example's series have nothing to do with real targets.
    typed: isExample('series', typed.series) ? { ...typed, series: typedFrom('') } : typed,
    targetsFrom: 'loaded',
    loaded: { ...inputs, name },
    showStrays: false,
    picks: { ...picks, targets: FIRST },
    view: 'targets',
  });
}

/** Takes the server's targets and its configuration. Resolves to a warning when it gives only the targets. */
export async function loadFromServer({ client, label }: ActiveSource): Promise<string | undefined> {
  const [targets, yaml] = await Promise.all([
    client.targets().then(readData),
    client.configuration().catch((error: unknown) => ({ error })),
  ]);
  if (typeof yaml !== 'string') {
    showTargets(label, targets);
    return `The targets are loaded, but the rules are still yours. ${errorMessage(yaml.error)}`;
  }
  showTargets(label, targets, readConfig(restoreServedConfig(withUnixLines(yaml))));
  return undefined;
}

export async function loadFromFile(name: string, content: Blob): Promise<undefined> {
  if (content.size > MAX_TARGETS_FILE_BYTES) {
    throw new Error(
      `${name} is larger than ${formatQuantity(MAX_TARGETS_FILE_BYTES, 'bytes')}. Save one job with ?scrapePool=NAME.`,
    );
  }
  const inputs = readInputs(await readText(content));
  if (inputs.error) throw new Error(`${name} cannot be read as targets. ${plainText(inputs.error.message)}`);
  if (inputs.items.length === 0) throw new Error(`${name} holds no targets.`);
  showTargets(name, inputs);
}
