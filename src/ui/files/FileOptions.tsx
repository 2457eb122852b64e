import { Checkbox, NativeSelect } from '@mantine/core';
import { formatDuration } from '../../model/time/duration';
import { parseStep } from '../../model/time/time';
import type { LoadOptions } from '../../sources/files/library';
import { CommittedInput } from '../shared/CommittedInput';

interface Props {
  options: LoadOptions;
  onChange: (changes: LoadOptions) => void;
}

const RELATIONS = [
  { value: undefined, label: 'Told apart by their metrics' },
  { value: 'scrapes', label: 'Scrapes of one target, over time' },
  { value: 'targets', label: 'Different targets, each with an instance label' },
] as const;

const TIMESTAMP_UNITS = [
  { value: undefined, label: 'Told by their size and the format' },
  { value: 'seconds', label: 'Seconds' },
  { value: 'milliseconds', label: 'Milliseconds' },
] as const;

interface ChoiceProps<Value> {
  label: string;
  choices: readonly { value: Value; label: string }[];
  value: Value;
  onChange: (value: Value) => void;
}

function Choice<Value extends string | undefined>({ label, choices, value, onChange }: ChoiceProps<Value>) {
  return (
    <NativeSelect
      label={label}
      value={value ?? ''}
      data={choices.map((choice) => ({ ...choice, value: choice.value ?? '' }))}
      onChange={({ currentTarget }) => onChange(choices[currentTarget.selectedIndex].value)}
    />
  );
}

export function FileOptions({ options, onChange }: Props) {
  const flag = (name: 'ignoreFileTimes' | 'convertClassic' | 'keepOtlpNames' | 'promoteScope') => ({
    checked: options[name] ?? false,
    onChange: () => onChange({ [name]: !options[name] }),
  });
  const commitInterval = (text: string) => {
    const interval = parseStep(text);
    if (text !== '' && !(interval && interval > 0)) return 'Give a duration such as 30s or 5m.';
    onChange({ interval });
    return undefined;
  };
  return (
    <>
      <section>
        <h3>Time and targets</h3>
        <Choice
          label="Several files are"
          choices={RELATIONS}
          value={options.relation}
          onChange={(relation) => onChange({ relation })}
        />
        <CommittedInput
          label="Interval"
          description="Between scrapes that have no time of their own."
          placeholder="15s, or 1m for series notation"
          value={options.interval === undefined ? '' : formatDuration(options.interval)}
          onCommit={commitInterval}
        />
        <Checkbox
          label="Space files by the interval"
          description="Instead of by the times in their names, or when they were modified."
          {...flag('ignoreFileTimes')}
        />
        <Choice
          label="Timestamps in text files are"
          choices={TIMESTAMP_UNITS}
          value={options.timestampUnit}
          onChange={(timestampUnit) => onChange({ timestampUnit })}
        />
      </section>
      <section>
        <h3>Histograms</h3>
        <Checkbox
          label="Convert classic histograms to native ones"
          description="One series with custom buckets takes the place of _bucket, _sum and _count."
          {...flag('convertClassic')}
        />
        <h3>OTLP</h3>
        <Checkbox
          label="Keep names as they are"
          description="http.server.duration instead of http_server_duration_seconds."
          {...flag('keepOtlpNames')}
        />
        <Checkbox
          label="Add scope labels"
          description="otel_scope_name, otel_scope_version and the scope’s attributes."
          {...flag('promoteScope')}
        />
        <CommittedInput
          label="Promoted resource attributes"
          description="They become labels of every series, besides being on target_info."
          placeholder="k8s.pod.name, service.version"
          value={options.promoteAttributes?.join(', ') ?? ''}
          onCommit={(text) => void onChange({ promoteAttributes: text.split(/[\s,]+/).filter(Boolean) })}
        />
      </section>
    </>
  );
}
