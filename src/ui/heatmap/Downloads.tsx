import { IconFileTypeCsv, IconFileTypePng } from '@tabler/icons-react';
import type { RefObject } from 'react';
import { heatmapCsv } from '../../distribution/csv';
import type { Heatmap } from '../../distribution/heatmap';
import { useChartTheme } from '../shared/chart/chart-theme';
import { download } from '../shared/download';
import { IconButton } from '../shared/IconButton';
import { showNotice } from '../shared/notices';
import { heatmapPng } from './canvas/png';
import { titleOf } from './describe';
import type { Scene } from './scene';

interface Props {
  heatmap: Heatmap;
  name: string;
}

const LONGEST_STEM = 120;

function fileName({ heatmap, name }: Props, extension: string): string {
  const stem = titleOf(name, heatmap).slice(0, LONGEST_STEM).replace(/\W+$/, '');
  // The CSV's heading says `count` either way.
  return `${stem}${heatmap.measure === 'rate' ? '-per-second' : ''}.${extension}`;
}

export function CsvButton(props: Props) {
  const save = async () => download(fileName(props, 'csv'), await heatmapCsv(props.heatmap), 'text/csv');
  return <IconButton label="Download CSV" icon={IconFileTypeCsv} onClick={() => void save()} />;
}

/** `holder` is an element around the heatmap's canvas. */
export function PngButton({
  scene,
  holder,
  ...props
}: Props & { scene: Scene; holder: RefObject<HTMLElement | null> }) {
  const theme = useChartTheme();
  const save = async () => {
    const canvas = holder.current?.querySelector('canvas');
    const picture = canvas && (await heatmapPng(canvas, titleOf(props.name, props.heatmap), scene, theme));
    if (picture) download(fileName(props, 'png'), picture);
    else showNotice({ level: 'error', message: 'The browser could not make a picture of the heatmap.' });
  };
  return <IconButton label="Download PNG" icon={IconFileTypePng} onClick={() => void save()} />;
}
