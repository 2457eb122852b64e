import { NativeSelect } from '@mantine/core';
import { formatCount } from '../../model/text/strings';
import { formatQuantity } from '../../model/text/units';
import { formatDuration } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import {
  FORMAT_NAMES,
  FORMATS,
  isFormatName,
  type FileChoices,
  type FileReport,
  type LibraryFile,
} from '../../sources/files/library';
import { CommittedInput } from '../shared/CommittedInput';
import { useTimeZone, type TimeZone } from '../shared/settings';
import { formatClock } from '../shared/time/clock-text';
import { changeFiles } from './actions';
import classes from './FilesDialog.module.css';
import { FileFindings } from './FileFindings';

const STORAGE: Record<LibraryFile['storage'], string> = {
  kept: 'saved in this browser',
  launched: 'from the command line, not saved',
  unsaved: 'not saved',
  damaged: 'damaged',
};

function describeSpan(span: TimeRange | undefined, zone: TimeZone): string {
  if (!span) return 'None';
  const [start, end] = [span.start, span.end].map((time) => formatClock(time, zone));
  const zoneName = zone === 'utc' ? 'UTC' : 'local time';
  return start === end
    ? `One moment: ${start} ${zoneName}`
    : `${formatDuration(span.end - span.start)}: ${start} to ${end} ${zoneName}`;
}

function Contents({ report: { series, samples, span, notes } }: { report: FileReport }) {
  const zone = useTimeZone();
  return (
    <>
      <dt>Series</dt>
      <dd className="quantity">{formatCount(series)}</dd>
      <dt>Samples</dt>
      <dd className="quantity">{formatCount(samples)}</dd>
      <dt>Span</dt>
      <dd>{describeSpan(span, zone)}</dd>
      {notes.length > 0 && <dt>How it was read</dt>}
      {notes.map((note) => (
        <dd key={note}>{note}</dd>
      ))}
    </>
  );
}

export function FileDetails({ file, namesInstances }: { file: LibraryFile; namesInstances: boolean }) {
  const { id, name, size, storage, format, included } = file;
  const report = included || storage === 'damaged' ? file.report : undefined;
  const choose = (choices: Partial<FileChoices>) => void changeFiles({ kind: 'choose', id, choices });
  const detected = !format && report?.format ? `${FORMATS[report.format]} (detected)` : 'Detect from content';
  return (
    <section className={classes.details} aria-label={`Report on ${name}`} tabIndex={0}>
      <h3>{name}</h3>
      {storage !== 'damaged' && (
        <dl className={classes.facts}>
          <dt>Format</dt>
          <dd>
            <NativeSelect
              aria-label="Format"
              maw={260}
              value={format ?? ''}
              data={[
                { value: '', label: detected },
                ...FORMAT_NAMES.map((value) => ({ value, label: FORMATS[value] })),
              ]}
              onChange={({ currentTarget: { value } }) =>
                choose({ format: isFormatName(value) ? value : undefined })
              }
            />
          </dd>
          {namesInstances && (
            <>
              <dt>Instance</dt>
              <dd>
                <CommittedInput
                  aria-label="Instance"
                  maw={260}
                  value={report?.instance ?? file.instance ?? ''}
                  onCommit={(instance) => choose({ instance: instance || undefined })}
                />
              </dd>
            </>
          )}
          <dt>Size</dt>
          <dd>
            {formatQuantity(size, 'bytes')}, {STORAGE[storage]}
          </dd>
          {report && !report.refused && <Contents report={report} />}
        </dl>
      )}
      {report ? (
        <FileFindings report={report} />
      ) : (
        !included && <p className="dim">Not being queried. Tick it to read it.</p>
      )}
    </section>
  );
}
