import { TextInput, Tooltip, type TextInputProps } from '@mantine/core';
import { useState, type KeyboardEvent } from 'react';

interface Props extends Omit<TextInputProps, 'value' | 'onChange' | 'error'> {
  value: string;
  /** Takes the text on Enter or on leaving the field. Returns what is wrong with it, if anything. */
  onCommit: (text: string) => string | undefined;
}

/** A field for values that are not valid while half typed. Escape gives the edit up. */
export function CommittedInput({ value, onCommit, ...props }: Props) {
  const [edit, setEdit] = useState<{ of: string; text: string; problem?: string }>();
  const draft = edit?.of === value ? edit : undefined;
  const commit = () => {
    if (!draft) return;
    const problem = onCommit(draft.text.trim());
    setEdit(problem === undefined ? undefined : { ...draft, problem });
  };
  const onKeyDown = ({ key }: KeyboardEvent) => {
    if (key === 'Enter') commit();
    if (key === 'Escape') setEdit(undefined);
  };
  return (
    <Tooltip
      label={<span role="alert">{draft?.problem}</span>}
      opened={draft?.problem !== undefined}
      position="bottom"
    >
      <TextInput
        spellCheck={false}
        autoComplete="off"
        {...props}
        value={draft?.text ?? value}
        error={draft?.problem !== undefined}
        onChange={(event) => setEdit({ of: value, text: event.currentTarget.value })}
        onBlur={commit}
        onKeyDown={onKeyDown}
      />
    </Tooltip>
  );
}
