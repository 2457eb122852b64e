import { Checkbox, Input, NativeSelect, Popover, SegmentedControl, Stack } from '@mantine/core';
import { IconAdjustmentsHorizontal } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { SERIES_ORDERS } from '../../distribution/heatmap';
import { MAX_QUANTILES } from '../../distribution/limits';
import { AXIS_KINDS } from '../../distribution/scales/segments';
import { parseQuantiles, quantileName } from '../../distribution/text';
import { CommittedInput } from '../shared/CommittedInput';
import { IconButton } from '../shared/IconButton';
import classes from './Heatmap.module.css';
import type { Display, Scene } from './scene';

const NAMES = {
  log: 'Log',
  linear: 'Linear',
  symlog: 'Symmetric log',
  rows: 'Equal rows',
  count: 'Count',
  density: 'Density',
};

const ORDER_NAMES = { labels: 'By labels', median: 'By median', count: 'By count' };

interface ChoiceProps<Value extends string> {
  label: string;
  options: readonly Value[];
  names: Record<Value, string>;
  value: Value;
  onChange: (value: Value) => void;
}

function Choice<Value extends string>({ label, options, names, value, onChange }: ChoiceProps<Value>) {
  const data = options.map((option) => ({ value: option, label: names[option] }));
  return (
    <Input.Wrapper label={label} labelElement="div">
      <SegmentedControl fullWidth aria-label={label} data={data} value={value} onChange={onChange} />
    </Input.Wrapper>
  );
}

interface Props {
  scene: Scene;
  onChange: (changes: Display) => void;
  /** Further settings for the menu. */
  children?: ReactNode;
}

export function DisplayControls({ scene, onChange, children }: Props) {
  const [opened, setOpened] = useState(false);
  const { options } = scene.shading;
  const [{ order }] = scene.heatmaps;
  const commitQuantiles = (text: string) => {
    const quantiles = parseQuantiles(text);
    if (!quantiles) return `Write up to ${MAX_QUANTILES} quantiles, such as p50 p99.9 or 0.5 0.999.`;
    onChange({ quantiles });
    return undefined;
  };
  return (
    <>
      <CommittedInput
        className={classes.quantiles}
        aria-label="Quantiles"
        placeholder="No quantiles"
        value={scene.quantiles.map(quantileName).join(' ')}
        onCommit={commitQuantiles}
      />
      <NativeSelect
        aria-label="Axis"
        className={classes.axis}
        data={AXIS_KINDS.map((kind) => ({
          value: kind,
          label: kind === 'rows' ? NAMES.rows : `${NAMES[kind]} axis`,
        }))}
        value={scene.axis.kind}
        onChange={(event) => onChange({ axis: AXIS_KINDS[event.currentTarget.selectedIndex] })}
      />
      <Popover opened={opened} onChange={setOpened} position="bottom-end" width={270} trapFocus returnFocus>
        <Popover.Target>
          <IconButton
            label="Display options"
            icon={IconAdjustmentsHorizontal}
            onClick={() => setOpened(!opened)}
          />
        </Popover.Target>
        <Popover.Dropdown>
          <Stack gap={10}>
            <Choice
              label="Colour by"
              options={['count', 'density']}
              names={NAMES}
              value={options.by}
              onChange={(by) => onChange({ by })}
            />
            <Choice
              label="Colour scale"
              options={['linear', 'log']}
              names={NAMES}
              value={options.scale}
              onChange={(scale) => onChange({ scale })}
            />
            <Checkbox
              label="Normalise each column"
              checked={options.normalize}
              onChange={(event) => onChange({ normalize: event.currentTarget.checked })}
            />
            {order && (
              <Choice
                label="Order of series"
                options={SERIES_ORDERS}
                names={ORDER_NAMES}
                value={order}
                onChange={(chosen) => onChange({ order: chosen, columns: undefined })}
              />
            )}
            {children}
          </Stack>
        </Popover.Dropdown>
      </Popover>
    </>
  );
}
