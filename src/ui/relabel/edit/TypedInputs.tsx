import { useMemo } from 'react';
import type { Subject } from '../state/case';
import { editInputs, useCase } from '../state/store';
import { CodeEditor } from './CodeEditor';
import { labelsLanguage } from './languages';

const WORDING = {
  targets: {
    label: 'Target labels',
    prompt: '{a="b"}, JSON, YAML, service discovery lines or a targets reply',
  },
  series: { label: 'Series labels', prompt: 'name{a="b"}, or a whole scrape' },
};

export function TypedInputs({ subject }: { subject: Subject }) {
  const { text, error } = useCase((state) => state.typed[subject]);
  const errors = useMemo(() => (error ? [error] : []), [error]);
  return (
    <CodeEditor
      {...WORDING[subject]}
      value={text}
      onChange={(edited) => editInputs(subject, edited)}
      language={labelsLanguage}
      errors={errors}
    />
  );
}
