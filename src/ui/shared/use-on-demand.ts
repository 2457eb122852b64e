import { useEffect, useEffectEvent } from 'react';
import { create } from 'zustand';
import { errorMessage } from '../../model/text/strings';
import { showNotice } from './notices';

interface Loaded<Module> {
  readonly module?: Module;
  readonly error?: unknown;
}

const useModules = create<Partial<Record<string, Loaded<unknown>>>>(() => ({}));

/** Not `lazy`: a module should load while the source opens, and Suspense would hold the first view back by 300 ms. */
export function useModule<Module>(title: string, load: () => Promise<Module>, wanted = true): Loaded<Module> {
  // The loader's text names its module, so two that share a title cannot be mixed up.
  const key = `${title} ${load}`;
  const loaded = useModules((modules) => modules[key]) as Loaded<Module> | undefined;
  const start = useEffectEvent(() => {
    if (loaded?.module) return;
    load().then(
      (module) => useModules.setState({ [key]: { module } }),
      (error: unknown) => useModules.setState({ [key]: { error } }),
    );
  });
  useEffect(() => {
    if (wanted) start();
  }, [key, wanted]);
  return loaded ?? {};
}

/** A piece of a page that loads once it is `wanted`. If it cannot, the user is told and the rest works on. */
export function useOnDemand<Module>(
  title: string,
  load: () => Promise<Module>,
  wanted: boolean,
): Module | undefined {
  const { module, error } = useModule(title, load, wanted);
  useEffect(() => {
    if (!error) return;
    const action = { label: 'Reload', run: () => location.reload() };
    showNotice({ level: 'warning', message: `${title} could not be loaded: ${errorMessage(error)}`, action });
  }, [title, error]);
  return module;
}
