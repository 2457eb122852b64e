import { StateEffect } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { useEffect, useEffectEvent, useState } from 'react';
import type { TimeRange } from '../../model/time/time';
import { useActiveSource } from '../shared/source/active-source';
import { useMetadata } from '../shared/source/use-metadata';
import { useOnDemand } from '../shared/use-on-demand';

/** Adds completion and help to an editor once they are `wanted`. Gives the line of help for the cursor's place. */
export function useAssistance(view: EditorView | undefined, range: TimeRange, wanted: boolean): string {
  const [hint, setHint] = useState('');
  const { client } = useActiveSource();
  const { metadata } = useMetadata(wanted);
  const surroundings = useEffectEvent(() => ({ client, metadata, range, hint: setHint }));
  const assist = useOnDemand('Completion', () => import('./assist/assist'), wanted);
  useEffect(() => {
    if (assist) view?.dispatch({ effects: StateEffect.appendConfig.of(assist.assistance(surroundings)) });
  }, [view, assist]);
  return hint;
}
