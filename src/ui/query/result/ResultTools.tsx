import { Button, CloseButton, TextInput } from '@mantine/core';
import { IconDownload, IconFilter } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Pacer } from '../../../model/pacer';
import { countSeries, type QueryResult, type Reply } from '../../../model/results';
import { errorMessage, formatCount, plural } from '../../../model/text/strings';
import { download } from '../../shared/download';
import { showNotice } from '../../shared/notices';
import type { UpdatePanel } from '../link/use-panels';
import classes from './Result.module.css';
import { withSeries } from './series';

const FORMATS = ['csv', 'json'] as const;

async function save(
  format: (typeof FORMATS)[number],
  reply: Reply<QueryResult>,
  query: string,
): Promise<void> {
  try {
    const { type, write } = (await import('./export')).EXPORTS[format];
    const pacer = new Pacer();
    const pieces: string[] = [];
    for (const piece of write(reply, query)) {
      pieces.push(piece);
      if (pacer.due(piece.length)) await pacer.pause();
    }
    download(`result.${format}`, new Blob(pieces, { type }));
  } catch (error) {
    showNotice({ level: 'error', message: `The result could not be saved: ${errorMessage(error)}` });
  }
}

interface Props {
  reply: Reply<QueryResult>;
  query: string;
  /** The series that pass the filter, by index. They are what is saved. */
  order: readonly number[];
  filter: string;
  update: UpdatePanel;
  /** The view's own controls. */
  children: ReactNode;
}

/** The row above a table or a graph: the filter, the count, and export. */
export function ResultTools({ reply, query, order, filter, update, children }: Props) {
  const { result } = reply;
  const setFilter = (text: string) => update({ filter: text }, { replace: true });
  const total = plural(countSeries(result), 'series', 'series');
  const shownOf = order.length === countSeries(result) ? '' : `${formatCount(order.length)} of `;
  const hasSeries = result.type !== 'scalar' && result.type !== 'string';
  return (
    <div className={`cluster ${classes.tools}`}>
      {hasSeries && (
        <TextInput
          className={classes.filter}
          aria-label="Filter series"
          placeholder="Filter series"
          spellCheck={false}
          leftSection={<IconFilter size={14} aria-hidden />}
          rightSection={
            filter && <CloseButton size="sm" aria-label="Clear the filter" onClick={() => setFilter('')} />
          }
          value={filter}
          onChange={(event) => setFilter(event.currentTarget.value)}
        />
      )}
      <span className={`caption ${classes.count}`} role="status">
        {hasSeries ? shownOf + total : `A ${result.type}`}
      </span>
      {children}
      <div>
        {FORMATS.map((format) => (
          <Button
            key={format}
            size="compact-xs"
            variant="subtle"
            color="gray"
            styles={{ section: { marginRight: 3 } }}
            aria-label={`Download ${format.toUpperCase()}`}
            leftSection={<IconDownload size={13} aria-hidden />}
            onClick={() => void save(format, { ...reply, result: withSeries(result, order) }, query)}
          >
            {format.toUpperCase()}
          </Button>
        ))}
      </div>
    </div>
  );
}
