import { Stack } from '@mantine/core';
import type { Annotation } from '../../model/results';
import { Callout } from './Callout';

/** The warnings and infos that came with a result. */
export function Annotations({ annotations }: { annotations: readonly Annotation[] }) {
  if (annotations.length === 0) return null;
  return (
    <Stack gap={4}>
      {annotations.map(({ level, message }, i) => (
        <Callout key={i} level={level}>
          {message}
        </Callout>
      ))}
    </Stack>
  );
}
