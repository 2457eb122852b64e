import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { errorMessage } from '../../model/text/strings';
import { showNotice } from './notices';

/** A part of a page that loads once it is `wanted`. If it cannot, the user is told and the rest works on. */
export function useOnDemand<Module>(
  title: string,
  load: () => Promise<Module>,
  wanted: boolean,
): Module | undefined {
  const { data, error } = useQuery({
    // The loader's text names its module, so two parts that share a title cannot be mixed up.
    queryKey: ['on demand', title, String(load)],
    queryFn: load,
    enabled: wanted,
    gcTime: Infinity,
  });
  useEffect(() => {
    if (!error) return;
    const action = { label: 'Reload', run: () => location.reload() };
    showNotice({ level: 'warning', message: `${title} could not be loaded: ${errorMessage(error)}`, action });
  }, [title, error]);
  return data;
}
