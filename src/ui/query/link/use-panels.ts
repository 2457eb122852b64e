import { useMemo } from 'react';
import { formatLink } from '../../shared/link';
import { navigate, useParams, useRoute, type NavigateOptions } from '../../shared/route';
import { MAX_PANELS } from '../limits';
import { joinPanels, readPanel, splitPanels, writePanel, type Panel } from './panel-link';

export type UpdatePanel = (changes: Partial<Panel>, options?: NavigateOptions) => void;

export interface PanelActions {
  update(index: number, changes: Partial<Panel>, options?: NavigateOptions): void;
  /** Removes and inserts panels, as `Array.splice` does. */
  splice(index: number, removed: number, ...added: string[]): void;
}

function panelsIn(params: URLSearchParams, fallback: string): string[] {
  const panels = splitPanels(params);
  return panels.length > 0 ? panels : [fallback];
}

/** The panels' settings, which live in the link alone. `fallback` is for a link that names none. */
export function usePanels(fallback: string): { shown: string[]; left: number; actions: PanelActions } {
  const panels = panelsIn(useParams(), fallback);
  const actions = useMemo((): PanelActions => {
    const change = (edit: (panels: string[]) => string[], options?: NavigateOptions) => {
      const { params } = useRoute.getState();
      navigate(formatLink('query', joinPanels(params, edit(panelsIn(params, fallback)))), options);
    };
    return {
      update: (index, changes, options) =>
        change(
          (all) => all.map((one, i) => (i === index ? writePanel({ ...readPanel(one), ...changes }) : one)),
          options,
        ),
      splice: (index, removed, ...added) => change((all) => all.toSpliced(index, removed, ...added)),
    };
  }, [fallback]);
  return { shown: panels.slice(0, MAX_PANELS), left: Math.max(panels.length - MAX_PANELS, 0), actions };
}
