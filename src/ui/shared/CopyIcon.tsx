import { IconCheck, IconCopy } from '@tabler/icons-react';
import { useEffect, useState } from 'react';
import { copyText } from './clipboard';
import { IconButton } from './IconButton';

const OUTCOME_LASTS = 2_000;

/** `what` completes the name: "Copy trace ID". */
export function CopyIcon({ text, what }: { text: string; what: string }) {
  const [outcome, setOutcome] = useState<'Copied' | 'The browser refused to copy'>();
  useEffect(() => {
    if (!outcome) return undefined;
    const timer = setTimeout(() => setOutcome(undefined), OUTCOME_LASTS);
    return () => clearTimeout(timer);
  }, [outcome]);
  const copy = () =>
    copyText(text).then(
      () => setOutcome('Copied'),
      () => setOutcome('The browser refused to copy'),
    );
  return (
    <IconButton
      size="sm"
      label={outcome ?? `Copy ${what}`}
      icon={outcome === 'Copied' ? IconCheck : IconCopy}
      onClick={() => void copy()}
    />
  );
}
