import { useEffect, useEffectEvent, useState } from 'react';
import type { Parse, ParsedQuery } from './use-parser';

interface Draft {
  /** The link's query when typing began. If the link moves on, as with Back, the draft is void. */
  readonly base: string;
  readonly typed: ParsedQuery;
  readonly lastParsed: ParsedQuery;
}

interface Settled {
  readonly linked: ParsedQuery;
  readonly evaluated: ParsedQuery;
  readonly parse: Parse;
  readonly pause: number;
  readonly onSettle: (text: string, lastParsed: string) => void;
}

/** The text between a keystroke and the pause after it: parsed at once, but not yet in the link or sent anywhere. */
export function useDraft({ linked, evaluated, parse, pause, onSettle }: Settled) {
  const [stored, setDraft] = useState<Draft>();
  const base = linked.prepared.source;
  if (stored && stored.base !== base) setDraft(undefined);
  const draft = stored?.base === base ? stored : undefined;
  const lastParsed = draft?.lastParsed ?? evaluated;

  const settle = () => {
    setDraft(undefined);
    if (draft) onSettle(draft.typed.prepared.source, lastParsed.prepared.source);
  };
  const onPause = useEffectEvent(settle);
  useEffect(() => {
    if (!draft) return undefined;
    const timer = setTimeout(() => onPause(), pause);
    return () => clearTimeout(timer);
  }, [draft, pause]);

  const change = (text: string) => {
    const typed = parse(text);
    const usable = typed.nodes.length > 0 || text.trim() === '';
    setDraft({ base, typed, lastParsed: usable ? typed : lastParsed });
  };
  return { typed: draft?.typed ?? linked, lastParsed, change, settle, discard: () => setDraft(undefined) };
}
