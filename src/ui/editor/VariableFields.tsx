import { Autocomplete, Tooltip } from '@mantine/core';
import { useMemo, useState } from 'react';
import { namesRequest, suggestNames } from '../../metrics/names';
import { METRIC_NAME } from '../../model/labels/labels';
import { SearchIndex } from '../../model/text/search';
import type { TimeRange } from '../../model/time/time';
import { BUILT_INS } from '../../promql/grafana/built-ins';
import { asRegex } from '../../promql/grafana/references';
import type { Role } from '../../promql/grafana/roles';
import type { Variable } from '../../promql/variables';
import { useAnswer } from '../shared/source/use-answers';
import classes from './VariableFields.module.css';
import type { VariableInputsProps } from './VariableInputs';

const COMMON_VALUES: Partial<Record<Role, readonly string[]>> = {
  duration: ['1m', '5m', '15m', '1h', '6h', '1d', '$__rate_interval', '$__interval', '$__range'],
  number: ['0.5', '0.9', '0.95', '0.99', '1', '5', '10', '100'],
  function: ['sum', 'avg', 'min', 'max', 'count', 'rate', 'irate', 'increase'],
};

function useCandidates({ role, label, selectors }: Variable, range: TimeRange, wanted: boolean): SearchIndex {
  const listed = role === 'metric' ? METRIC_NAME : label;
  const request =
    (listed !== undefined || role === 'label') &&
    namesRequest(listed, { selectors: role === 'metric' ? [] : selectors, range });
  const { value } = useAnswer(wanted && request);
  const common = useMemo(() => new SearchIndex(COMMON_VALUES[role] ?? []), [role]);
  return value?.index ?? common;
}

interface FieldProps {
  variable: Variable;
  value: string;
  onCommit: (value: string) => void;
  range: TimeRange;
}

function Field({ variable, value, onCommit, range }: FieldProps) {
  const { name, role } = variable;
  const [focused, setFocused] = useState(false);
  const [draft, setDraft] = useState<string>();
  const candidates = useCandidates(variable, range, focused);
  // In a regex, `a|b` chooses several values: suggest the next one.
  const chosen = role === 'regex' && draft ? draft.slice(0, draft.lastIndexOf('|') + 1) : '';
  const suggestions = useMemo(() => {
    const names = suggestNames(candidates, draft?.slice(chosen.length) ?? '');
    return role === 'regex'
      ? names.map((one) => chosen + asRegex(one))
      : names.filter((one) => one !== METRIC_NAME);
  }, [candidates, draft, chosen, role]);
  const commit = (text: string | undefined) => {
    if (text !== undefined && text !== value) onCommit(text);
    setDraft(undefined);
  };
  return (
    <label className={classes.field}>
      <span className={classes.name}>${name}</span>
      <Autocomplete
        classNames={{ input: classes.input, option: classes.option }}
        aria-label={`$${name}`}
        spellCheck={false}
        placeholder={(value === '' && variable.value) || 'any'}
        data={suggestions}
        filter={({ options }) => options}
        maxDropdownHeight={280}
        comboboxProps={{ width: 'max-content', position: 'bottom-start', shadow: 'md' }}
        value={draft ?? value}
        onChange={setDraft}
        onOptionSubmit={commit}
        onFocus={() => setFocused(true)}
        onBlur={() => {
          setFocused(false);
          commit(draft);
        }}
        onKeyDown={({ key, currentTarget }) => {
          if (key === 'Enter' && !currentTarget.getAttribute('aria-activedescendant')) commit(draft);
          if (key === 'Escape') setDraft(undefined);
        }}
      />
    </label>
  );
}

export default function VariableFields({ variables, values, onChange, range }: VariableInputsProps) {
  const set = (name: string, value: string) => {
    const changed = new Map(values);
    if (value === '') changed.delete(name);
    else changed.set(name, value);
    onChange(changed);
  };
  return (
    <div role="group" aria-label="Variables" className={`cluster ${classes.fields}`}>
      {variables
        .filter(({ builtIn }) => !builtIn)
        .map((variable) => (
          <Field
            key={variable.name}
            variable={variable}
            value={values.get(variable.name) ?? ''}
            onCommit={(value) => set(variable.name, value)}
            range={range}
          />
        ))}
      {variables
        .filter(({ builtIn }) => builtIn)
        .map(({ name, value }) => (
          <Tooltip key={name} label={`${BUILT_INS.get(name)?.description} It follows the time controls.`}>
            <span className={classes.field} tabIndex={0}>
              <span className={classes.name}>${name}</span> <code>{value}</code>
            </span>
          </Tooltip>
        ))}
    </div>
  );
}
