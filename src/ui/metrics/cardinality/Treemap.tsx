import { useElementSize } from '@mantine/hooks';
import { useMemo } from 'react';
import type { MetricFamily } from '../../../metrics/families';
import { formatCount, plural } from '../../../model/text/strings';
import { formatPercentOf, formatSeriesCount } from '../figures';
import types from '../types.module.css';
import type { ChangeView } from '../view';
import { layOutTiles, type Tile } from './tiles';
import classes from './Treemap.module.css';

interface Props {
  families: readonly MetricFamily[];
  /** The series of the whole source, of which each tile's share is given. */
  total: number;
  change: ChangeView;
}

function describe(tile: Tile): { name: string; short: string } {
  if (tile.kind === 'metric')
    return { name: tile.family.name, short: tile.family.name.slice(tile.within.length) };
  if (tile.kind === 'group')
    return { name: `${tile.prefix}… (${plural(tile.metrics, 'metric')})`, short: `${tile.prefix}…` };
  return { name: plural(tile.metrics, 'smaller metric'), short: `${formatCount(tile.metrics)} more` };
}

/** Lets a long name wrap between its words. */
function breakable(name: string): string {
  return name.replace(/[_.:]/g, '$&\u200b');
}

export function Treemap({ families, total, change }: Props) {
  const { ref, width, height } = useElementSize();
  const tiles = useMemo(
    () => layOutTiles(families, { left: 0, top: 0, width, height }),
    [families, width, height],
  );
  const open = (tile: Tile) => {
    if (tile.kind === 'metric') change({ metric: tile.family.name });
    else if (tile.kind === 'group') change({ prefix: tile.prefix });
    else change(tile.within ? { prefix: tile.within } : { bySeries: true });
  };
  return (
    <div ref={ref} role="group" aria-label="Series by metric" className={classes.treemap}>
      {tiles.map((tile) => {
        const { name, short } = describe(tile);
        const label = `${name}: ${formatSeriesCount(tile)} series, ${formatPercentOf(tile.series, total)}`;
        const isFrame = tile.kind === 'group' && tile.isOpen;
        const isLegible = tile.box.width >= 44 && tile.box.height >= 22;
        return (
          <button
            key={`${tile.kind} ${tile.kind === 'rest' ? tile.within : name}`}
            type="button"
            className={`${isFrame ? classes.frame : classes.tile} ${types.typed}`}
            data-type={tile.kind === 'metric' ? tile.family.type : undefined}
            data-kind={tile.kind}
            style={tile.box}
            aria-label={label}
            title={label}
            onClick={() => open(tile)}
          >
            {isLegible && (
              <span
                className={classes.name}
                style={{ WebkitLineClamp: Math.max(Math.floor((tile.box.height - 24) / 15), 1) }}
              >
                {breakable(short)}
              </span>
            )}
            {isLegible && tile.box.height >= 40 && (
              <span className={classes.count}>{formatSeriesCount(tile)}</span>
            )}
          </button>
        );
      })}
    </div>
  );
}
