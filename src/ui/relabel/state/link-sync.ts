import { useEffect } from 'react';
import type { Route } from '../../shared/link';
import { updateParams, useRoute } from '../../shared/route';
import type { Case } from './case';
import { CASE_PARAMS, readCase, writeCase, type Linked } from './case-link';
import { FIRST_VISIT, useCase } from './store';

/** Browsers limit how often the address may change. */
const WRITE_DELAY = 150;

/** The parameters that the case in memory was last read from or written to. */
let linkedParams: string | undefined;
let writing = false;
let keepsHistory = false;

function follow({ page, params }: Route): void {
  if (page !== 'relabel') return;
  const own = JSON.stringify(CASE_PARAMS.map((name) => params.getAll(name)));
  if (own !== linkedParams && !writing) {
    useCase.setState(CASE_PARAMS.some((name) => params.has(name)) ? readCase(params) : FIRST_VISIT, true);
  }
  linkedParams = own;
}

follow(useRoute.getState());
useRoute.subscribe(follow);

/** Puts another case in place of the user's, in such a way that Back returns to theirs. */
export function replaceCase(changes: Partial<Case>): void {
  keepsHistory = true;
  useCase.setState(changes);
}

/** Keeps the link up to date. While the text cannot be read, `linked` is absent and the link stays as it was. */
export function useLinkSync(state: Case, linked: Linked | undefined): void {
  useEffect(() => {
    if (!linked || state === FIRST_VISIT) return;
    const timer = setTimeout(() => {
      if (useRoute.getState().page !== 'relabel' || useCase.getState() !== state) return;
      writing = true;
      updateParams(writeCase(state, linked), { replace: !keepsHistory });
      writing = keepsHistory = false;
    }, WRITE_DELAY);
    return () => clearTimeout(timer);
  }, [state, linked]);
}
