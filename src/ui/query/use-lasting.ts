import { useEffect, useState } from 'react';

/** Whether a condition has held for `delay` milliseconds, so that one that passes sooner does not flash. */
export function useLasting(holds: boolean, delay: number): boolean {
  const [lasted, setLasted] = useState(false);
  if (lasted && !holds) setLasted(false);
  useEffect(() => {
    if (!holds) return undefined;
    const timer = setTimeout(() => setLasted(true), delay);
    return () => clearTimeout(timer);
  }, [holds, delay]);
  return holds && lasted;
}
