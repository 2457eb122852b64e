import { CloseButton, Group } from '@mantine/core';
import { IconChevronLeft, IconChevronRight, IconMinus, IconPlus } from '@tabler/icons-react';
import { formatDuration } from '../../../model/time/duration';
import { parseStep } from '../../../model/time/time';
import { CommittedInput } from '../CommittedInput';
import { IconButton } from '../IconButton';
import { useTimeZone } from '../settings';
import { useActiveSource } from '../source/active-source';
import { formatClock, parseClock } from './clock-text';
import { defaultRange, longerRange, resolveGrid, shorterRange, type TimeChoice } from './time-choice';
import classes from './TimeControls.module.css';

interface Props {
  choice: TimeChoice;
  onChange: (choice: TimeChoice) => void;
}

interface DurationInputProps {
  label: string;
  value: number | undefined;
  automatic: number;
  onChange: (duration: number | undefined) => void;
}

function DurationInput({ label, value, automatic, onChange }: DurationInputProps) {
  const commit = (text: string) => {
    const duration = parseStep(text);
    if (text !== '' && (duration === undefined || duration <= 0))
      return 'Write a duration, such as 30s, 15m or 1h30m.';
    onChange(duration);
    return undefined;
  };
  return (
    <CommittedInput
      variant="unstyled"
      className={classes.duration}
      aria-label={label}
      value={value === undefined ? '' : formatDuration(value)}
      placeholder={formatDuration(automatic > 60_000 ? Math.round(automatic / 1000) * 1000 : automatic)}
      onCommit={commit}
    />
  );
}

function RangeControl({ choice, onChange }: Props) {
  const automatic = defaultRange(useActiveSource().info);
  const range = choice.range ?? automatic;
  const setRange = (range: number | undefined) => onChange({ ...choice, range });
  return (
    <div className={classes.control}>
      <IconButton label="Shorter range" icon={IconMinus} onClick={() => setRange(shorterRange(range))} />
      <DurationInput label="Range" value={choice.range} automatic={automatic} onChange={setRange} />
      <IconButton label="Longer range" icon={IconPlus} onClick={() => setRange(longerRange(range))} />
    </div>
  );
}

function EndControl({ choice, onChange }: Props) {
  const { info, now } = useActiveSource();
  const zone = useTimeZone();
  const stride = Math.ceil((choice.range ?? defaultRange(info)) / 2);
  const end = choice.end ?? now;
  const setEnd = (end: number | undefined) => onChange({ ...choice, end });
  const commit = (text: string) => {
    const time = parseClock(text, zone);
    if (text !== '' && time === undefined)
      return `Write a time, such as ${formatClock(now, zone)}, or Unix seconds.`;
    setEnd(time);
    return undefined;
  };
  const automatic = info.live ? 'now' : 'the last sample';
  return (
    <div className={classes.control}>
      <IconButton label="Earlier" icon={IconChevronLeft} onClick={() => setEnd(end - stride)} />
      <CommittedInput
        variant="unstyled"
        className={classes.time}
        aria-label={`Evaluation time (${zone === 'utc' ? 'UTC' : 'local'})`}
        value={choice.end === undefined ? '' : formatClock(choice.end, zone)}
        placeholder={info.live ? 'Now' : formatClock(now, zone)}
        onCommit={commit}
      />
      {choice.end !== undefined && (
        <CloseButton size="sm" aria-label={`Back to ${automatic}`} onClick={() => setEnd(undefined)} />
      )}
      <IconButton label="Later" icon={IconChevronRight} onClick={() => setEnd(end + stride)} />
    </div>
  );
}

function StepControl({ choice, onChange }: Props) {
  const { step } = resolveGrid(choice, useActiveSource());
  return (
    <div className={classes.control}>
      <span className={`caption ${classes.label}`} aria-hidden>
        Step
      </span>
      <DurationInput
        label="Step"
        value={choice.step === undefined ? undefined : step}
        automatic={step}
        onChange={(step) => onChange({ ...choice, step })}
      />
    </div>
  );
}

/** Range, end time and step. An empty field follows the source, and shows what that gives. */
export function TimeControls({ withStep = true, ...props }: Props & { withStep?: boolean }) {
  return (
    <Group gap={6} role="group" aria-label="Time">
      <RangeControl {...props} />
      <EndControl {...props} />
      {withStep && <StepControl {...props} />}
    </Group>
  );
}
