import { readText } from '../../../model/text/encoding';
import { errorMessage } from '../../../model/text/strings';
import { readConfig } from '../../../relabel/config/read-config';
import { kindOfFile } from '../../../relabel/file-kind';
import type { NewFile } from '../../../sources/files/library';
import type { FileClaim } from '../../shared/file-claim';
import { showNotice } from '../../shared/notices';
import { FIRST, isExample, typedFrom, withUnixLines, type Subject } from './case';
import { replaceCase } from './link-sync';
import { jobToShow, loadFromFile } from './load-targets';
import { showSourceSeries, useCase } from './store';

async function loadRules({ content }: NewFile): Promise<void> {
  const config = readConfig(withUnixLines(await readText(content)));
  const { choices, loaded, typed } = useCase.getState();
  // An example's labels have nothing to do with these rules.
  const own = (subject: Subject) => (isExample(subject, typed[subject]) ? typedFrom('') : typed[subject]);
  replaceCase({
    config,
    readable: config,
    choices: { job: loaded && jobToShow(config, loaded, choices.job), off: [] },
    typed: { targets: own('targets'), series: own('series') },
    showStrays: false,
    picks: { targets: FIRST, series: FIRST },
  });
}

async function loadFirst(files: readonly NewFile[], kind: string, load: (file: NewFile) => Promise<void>) {
  if (files.length === 0) return;
  const [first, ...others] = files;
  try {
    await load(first);
  } catch (error) {
    return showNotice({ level: 'error', message: errorMessage(error) });
  }
  if (others.length === 0) return;
  const left = others.map(({ name }) => name).join(', ');
  const message = `The page holds one file of ${kind} at a time. Opened ${first.name}, but not ${left}.`;
  showNotice({ level: 'warning', message });
}

export const RULES_AND_TARGETS: FileClaim = {
  kinds: 'Relabeling rules, a prometheus.yml, a saved targets reply, or metrics.',
  async take(files) {
    const kinds: Awaited<ReturnType<typeof kindOfFile>>[] = [];
    // The metrics readers report a file that cannot be read.
    for (const { content } of files) kinds.push(await kindOfFile(content).catch(() => undefined));
    const only = (kind: (typeof kinds)[number]) => files.filter((_, i) => kinds[i] === kind);
    await loadFirst(only('rules'), 'rules', loadRules);
    await loadFirst(only('targets'), 'targets', ({ name, content }) => loadFromFile(name, content));
    return only(undefined);
  },
  showSource: showSourceSeries,
};
