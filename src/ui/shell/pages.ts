import type { ComponentType } from 'react';
import type { Page } from '../shared/link';

interface PageEntry {
  readonly title: string;
  readonly needsSource: boolean;
  load(): Promise<{ default: ComponentType }>;
}

export const PAGE_ENTRIES: Record<Page, PageEntry> = {
  query: { title: 'Query', needsSource: true, load: () => import('../query/QueryPage') },
  histograms: { title: 'Histograms', needsSource: true, load: () => import('../histograms/HistogramsPage') },
  metrics: { title: 'Metrics', needsSource: true, load: () => import('../metrics/MetricsPage') },
  relabel: { title: 'Relabel', needsSource: false, load: () => import('../relabel/RelabelPage') },
};
