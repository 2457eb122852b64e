import { MantineProvider, type MantineColorSchemeManager } from '@mantine/core';
import { useColorScheme } from '@mantine/hooks';
import { ErrorBoundary } from '../shared/ErrorBoundary';
import { useSettings } from '../shared/settings';
import { CurrentPage } from './CurrentPage';
import { Header } from './Header';
import { Notices } from './Notices';
import { theme, themeVariables } from './theme';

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
      <ErrorBoundary resetKey={null}>
        <Header />
        <main>
          <Notices />
          <CurrentPage />
        </main>
      </ErrorBoundary>
    </MantineProvider>
  );
}
