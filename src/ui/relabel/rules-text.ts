import { createContext, use } from 'react';
import type { Fix } from '../../model/diagnostic';
import type { Span } from '../../model/text/span';

/** What the views can ask of the editor that holds the rules. */
export interface RulesText {
  /** Highlights a span, as the pointer passes over what it led to. */
  point(span: Span | undefined): void;
  /** Puts the cursor there. */
  reveal(span: Span): void;
  apply(fix: Fix): void;
}

export const RulesTextContext = createContext<RulesText | undefined>(undefined);

export function useRulesText(): RulesText {
  const rulesText = use(RulesTextContext);
  if (!rulesText) throw new Error('This view needs the Relabel page around it.');
  return rulesText;
}
