import { create } from 'zustand';
import { isRecord } from '../../model/collections';
import { loadStored, saveStored, type StoredFormat } from './stored';

export type TimeZone = 'local' | 'utc';

export interface Settings {
  readonly colorScheme: 'auto' | 'light' | 'dark';
  readonly timeZone: TimeZone;
}

const SETTINGS: StoredFormat<Settings> = {
  key: 'settings',
  title: 'settings',
  version: 1,
  fallback: { colorScheme: 'auto', timeZone: 'local' },
  read(data) {
    if (!isRecord(data)) return undefined;
    const { colorScheme, timeZone } = data;
    if (colorScheme !== 'auto' && colorScheme !== 'light' && colorScheme !== 'dark') return undefined;
    return timeZone === 'local' || timeZone === 'utc' ? { colorScheme, timeZone } : undefined;
  },
};

export const useSettings = create<Settings>(() => loadStored(SETTINGS));

export function changeSettings(changes: Partial<Settings>): void {
  useSettings.setState(changes);
  saveStored(SETTINGS, useSettings.getState());
}

export function useTimeZone(): TimeZone {
  return useSettings((settings) => settings.timeZone);
}
