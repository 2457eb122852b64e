import { Button, SegmentedControl } from '@mantine/core';
import { IconArrowsDiff } from '@tabler/icons-react';
import type { Viewer } from './use-viewer';

const RANGES = [
  { value: 'a', label: 'Drag sets A' },
  { value: 'b', label: 'Drag sets B' },
] as const;

export function CompareTools({ ranges, next, setNext, toggle }: Viewer['comparing']) {
  return (
    <>
      <Button
        variant={ranges ? 'light' : 'default'}
        aria-pressed={ranges !== undefined}
        leftSection={<IconArrowsDiff size={14} aria-hidden />}
        onClick={toggle}
      >
        Compare
      </Button>
      {ranges && (
        <SegmentedControl aria-label="Range to set" data={[...RANGES]} value={next} onChange={setNext} />
      )}
    </>
  );
}
