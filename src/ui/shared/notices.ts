import { create } from 'zustand';

/** A message that belongs to no one view. A warning or an error stays until it is dismissed. */
export interface Notice {
  readonly level: 'info' | 'warning' | 'error';
  readonly message: string;
  readonly action?: { readonly label: string; run(): void };
}

export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export function showNotice(notice: Notice): void {
  // Deferred, because stored settings are first read while a component renders.
  queueMicrotask(() =>
    useNotices.setState(({ notices }) => ({
      notices: [...notices.filter(({ message }) => message !== notice.message), notice],
    })),
  );
}

export function dismissNotice(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}
