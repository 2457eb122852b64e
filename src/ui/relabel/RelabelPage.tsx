import { Button } from '@mantine/core';
import { IconArrowDown } from '@tabler/icons-react';
import { useMemo, useRef, useState } from 'react';
import type { Span } from '../../model/text/span';
import { chooseJob } from '../../relabel/setup';
import { verdictOf } from '../../relabel/steps/summary';
import { useClaimFiles } from '../shared/file-claim';
import type { EditorHandle } from './edit/CodeEditor';
import { RulesPanel } from './edit/RulesPanel';
import { SeriesPanel } from './edit/SeriesPanel';
import { TargetsPanel } from './edit/TargetsPanel';
import classes from './RelabelPage.module.css';
import { Results } from './Results';
import { RulesTextContext, type RulesText } from './rules-text';
import { linkedConfig } from './state/case-link';
import { useLinkSync } from './state/link-sync';
import { RULES_AND_TARGETS } from './state/open-files';
import { useCase } from './state/store';
import { pickedIndex, useAnalysis, type Analysis } from './state/use-analysis';
import { useSeries, useTargets } from './state/use-inputs';

/** On a narrow page the results are below the inputs, so this keeps the effect of an edit in sight. */
function OutcomeBar({ analysis: { setup, traces }, onShow }: { analysis: Analysis; onShow: () => void }) {
  const last = traces.at(-1);
  if (!last) return null;
  return (
    <Button
      className={classes.outcomeBar}
      variant="default"
      data-kept={last.outcome.kind === 'kept'}
      rightSection={<IconArrowDown size={14} aria-hidden />}
      onClick={onShow}
    >
      {verdictOf(setup, last.stage, last.outcome)}
    </Button>
  );
}

export default function RelabelPage() {
  const state = useCase();
  const { config } = state;
  const job = chooseJob(config, state.choices.job);
  const targets = useTargets(state, job);
  const series = useSeries(state, job);
  const analysis = useAnalysis(state, job, targets, series);

  const shared = useMemo(() => linkedConfig(config, job), [config, job]);
  const linked = useMemo(() => {
    if (shared === undefined || !job) return undefined;
    return {
      config: shared,
      job,
      targets: {
        from: targets.from,
        items: targets.items,
        index: pickedIndex(state, 'targets', targets.items),
      },
      series: { items: series.items, index: pickedIndex(state, 'series', series.items) },
    };
  }, [shared, job, targets.from, targets.items, series.items, state]);
  useLinkSync(state, linked);
  useClaimFiles(RULES_AND_TARGETS);

  const editor = useRef<EditorHandle>(null);
  const results = useRef<HTMLDivElement>(null);
  const [pointed, setPointed] = useState<Span>();
  const rulesText = useMemo<RulesText>(
    () => ({
      point: setPointed,
      reveal: (span) => editor.current?.reveal(span),
      apply: (fix) => editor.current?.apply(fix),
    }),
    [],
  );

  return (
    <RulesTextContext value={rulesText}>
      <div className={`page ${classes.page}`}>
        <div className={classes.inputs}>
          <RulesPanel editor={editor} setup={analysis?.setup} pools={targets.pools} pointed={pointed} />
          <TargetsPanel setup={analysis?.setup} targets={targets} active={series.active} />
          <SeriesPanel setup={analysis?.setup} series={series} hasTarget={targets.items.length > 0} />
          {analysis && <OutcomeBar analysis={analysis} onShow={() => results.current?.scrollIntoView()} />}
        </div>
        <Results ref={results} analysis={analysis} />
      </div>
    </RulesTextContext>
  );
}
