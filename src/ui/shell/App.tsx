import { MantineProvider, type MantineColorSchemeManager } from '@mantine/core';
import { useColorScheme } from '@mantine/hooks';
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { ErrorBoundary } from '../shared/ErrorBoundary';
import { useSettings } from '../shared/settings';
import { CurrentPage } from './CurrentPage';
import { Header } from './Header';
import { Notices } from './Notices';
import { theme, themeVariables } from './theme';

// An answer holds until its key changes: keys carry the time and the state of the source's data.
const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      staleTime: Infinity,
      gcTime: 30_000,
      retry: false,
      networkMode: 'always',
      structuralSharing: false,
    },
  },
});

/** The scheme is kept with the other settings, not in Mantine's own unversioned entry. */
const unmanaged: MantineColorSchemeManager = {
  get: (fallback) => fallback,
  set() {},
  subscribe() {},
  unsubscribe() {},
  clear() {},
};

export function App() {
  const system = useColorScheme('light', { getInitialValueInEffect: false });
  const chosen = useSettings((settings) => settings.colorScheme);
  const scheme = chosen === 'auto' ? system : chosen;
  return (
    <MantineProvider
      theme={theme}
      cssVariablesResolver={themeVariables}
      colorSchemeManager={unmanaged}
      forceColorScheme={scheme}
    >
      <QueryClientProvider client={queryClient}>
        <ErrorBoundary resetKey={null}>
          <Header />
          <main>
            <Notices />
            <CurrentPage />
          </main>
        </ErrorBoundary>
      </QueryClientProvider>
    </MantineProvider>
  );
}
