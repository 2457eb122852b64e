import { IconCheck, IconCopy } from '@tabler/icons-react';
import { useEffect, useState } from 'react';
import { IconButton } from './IconButton';

/** A page served over plain HTTP from another machine has no `navigator.clipboard`, only the old command. */
function copyByCommand(text: string): void {
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener('copy', fill, { capture: true });
  const copied = document.execCommand('copy');
  removeEventListener('copy', fill, { capture: true });
  if (!copied) throw new Error('The browser refused to copy');
}

async function copyText(text: string): Promise<void> {
  if (isSecureContext) await navigator.clipboard.writeText(text);
  else copyByCommand(text);
}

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
