import { useClipboard } from '@mantine/hooks';
import { IconCheck, IconCopy } from '@tabler/icons-react';
import { IconButton } from './IconButton';

/** `what` completes the name: "Copy trace ID". */
export function CopyIcon({ text, what }: { text: string; what: string }) {
  const { copy, copied, error } = useClipboard();
  const label = error ? 'The browser refused to copy' : copied ? 'Copied' : `Copy ${what}`;
  return (
    <IconButton size="sm" label={label} icon={copied ? IconCheck : IconCopy} onClick={() => copy(text)} />
  );
}
