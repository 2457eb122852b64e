import { IconFileTypeCsv, IconFileTypePng } from '@tabler/icons-react';
import type { RefObject } from 'react';
import { heatmapCsv, type Heatmap } from '../../distribution/heatmap';
import { useChartTheme } from '../shared/chart/chart-theme';
import { download } from '../shared/download';
import { IconButton } from '../shared/IconButton';
import { showNotice } from '../shared/notices';
import { useTimeZone, type TimeZone } from '../shared/settings';
import { heatmapPng } from './canvas/png';
import { formatPeriod, titleOf } from './describe';
import type { Viewer } from './use-viewer';

interface Props {
  heatmap: Heatmap;
  name: string;
}

const MAX_STEM_LENGTH = 120;

function fileStem({ heatmap, name }: Props): string {
  return titleOf(name, heatmap).slice(0, MAX_STEM_LENGTH).replace(/\W+$/, '');
}

export function CsvButton(props: Props) {
  const save = async () => {
    // The heading says `count` either way, so both the file's name and a notice say what it is.
    const perSecond = props.heatmap.measure === 'rate';
    download(
      `${fileStem(props)}${perSecond ? '-per-second' : ''}.csv`,
      await heatmapCsv(props.heatmap),
      'text/csv',
    );
    if (perSecond)
      showNotice({ level: 'info', message: 'In this CSV, “count” is a rate: observations a second.' });
  };
  return <IconButton label="Download CSV" icon={IconFileTypeCsv} onClick={() => void save()} />;
}

function zoneName(zone: TimeZone): string {
  return zone === 'utc' ? 'UTC' : Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** `holder` is an element around the heatmap's canvas. */
export function PngButton({
  viewer,
  holder,
  ...props
}: Props & { viewer: Viewer; holder: RefObject<HTMLElement | null> }) {
  const theme = useChartTheme();
  const zone = useTimeZone();
  const { heatmap, name } = props;
  const save = async () => {
    const canvas = holder.current?.querySelector('canvas');
    const cells = holder.current?.querySelector('.u-over');
    const image =
      canvas &&
      cells &&
      (await heatmapPng(canvas, cells, {
        title: titleOf(name, heatmap),
        period: heatmap.across === 'time' ? `${formatPeriod(heatmap, zone)} ${zoneName(zone)}` : '',
        heatmap,
        scene: viewer.scene,
        threshold: viewer.slo.threshold,
        comparison: viewer.comparing.ranges,
        theme,
      }));
    if (image) download(`${fileStem(props)}.png`, image);
    else showNotice({ level: 'error', message: 'The browser could not make an image of the heatmap.' });
  };
  return <IconButton label="Download PNG" icon={IconFileTypePng} onClick={() => void save()} />;
}
