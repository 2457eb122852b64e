import { Menu, Text } from '@mantine/core';
import {
  IconBroadcast,
  IconCheck,
  IconFileText,
  IconFlask,
  IconServer,
  type Icon,
} from '@tabler/icons-react';
import type { SourceKind } from '../../../sources/source';

export const SOURCE_ICONS: Record<SourceKind, Icon> = {
  demo: IconFlask,
  files: IconFileText,
  scrape: IconBroadcast,
  server: IconServer,
};

interface Props {
  kind: SourceKind;
  label: string;
  detail?: string;
  selected: boolean;
  onClick: () => void;
}

export function SourceMenuItem({ kind, label, detail, selected, onClick }: Props) {
  const Glyph = SOURCE_ICONS[kind];
  return (
    <Menu.Item
      leftSection={<Glyph size={16} stroke={1.75} aria-hidden />}
      rightSection={selected && <IconCheck size={14} aria-hidden />}
      aria-current={selected}
      styles={{ itemLabel: { minWidth: 0 } }}
      onClick={onClick}
    >
      <Text size="sm" truncate>
        {label}
      </Text>
      {detail && (
        <Text size="xs" c="dimmed" truncate>
          {detail}
        </Text>
      )}
    </Menu.Item>
  );
}
