import { IconBroadcast, IconFileText, IconFlask, IconServer, type Icon } from '@tabler/icons-react';
import type { SourceKind } from '../../../sources/spec';

export const SOURCE_ICONS: Record<SourceKind, Icon> = {
  demo: IconFlask,
  files: IconFileText,
  scrape: IconBroadcast,
  server: IconServer,
};
