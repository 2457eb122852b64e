import { TextInput, Tooltip, type TextInputProps } from '@mantine/core';
import { useState, type KeyboardEvent } from 'react';

interface Props extends Omit<TextInputProps, 'value' | 'onChange' | 'error'> {
  value: string;
  /** Takes the text on Enter or on leaving the field. Returns what is wrong with it, if anything. */
  onCommit: (text: string) => string | undefined;
}

/** A field for values that are not valid while half typed. Escape gives the edit up. */
export function CommittedInput({ value, onCommit, ...props }: Props) {
  const [edit, setEdit] = useState<{ of: string; text: string; error?: string }>();
  const draft = edit?.of === value ? edit : undefined;
  const commit = () => {
    if (!draft) return;
    const error = onCommit(draft.text.trim());
    setEdit(error === undefined ? undefined : { ...draft, error });
  };
  const onKeyDown = ({ key }: KeyboardEvent) => {
    if (key === 'Enter') commit();
    if (key === 'Escape') setEdit(undefined);
  };
  return (
    <Tooltip
      label={<span role="alert">{draft?.error}</span>}
      opened={draft?.error !== undefined}
      position="bottom"
    >
      <TextInput
        spellCheck={false}
        autoComplete="off"
        {...props}
        value={draft?.text ?? value}
        error={draft?.error !== undefined}
        onChange={(event) => setEdit({ of: value, text: event.currentTarget.value })}
        onBlur={commit}
        onKeyDown={onKeyDown}
      />
    </Tooltip>
  );
}
