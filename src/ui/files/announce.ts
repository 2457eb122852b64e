import type { FileReport, LibraryFile, LibraryOutcome } from '../../sources/files/library';
import { dismissNotice, showNotice, type Notice } from '../shared/notices';
import { isInUse, showDialog, useFiles } from './state';
import { summariseOpened, summariseRefused, type Summary } from './summary';

const showing: Notice[] = [];

export function dismissAnnouncements(): void {
  for (const notice of showing.splice(0)) dismissNotice(notice);
}

function reportsOf(files: readonly LibraryFile[]): FileReport[] {
  return files.flatMap(({ report }) => report ?? []);
}

function show(summary: Summary, { id }: LibraryFile): void {
  const notice = { ...summary, action: { label: 'Details', run: () => showDialog('files', id) } };
  showing.push(notice);
  showNotice(notice);
}

/** Says what was opened and what was assumed about it, and what was refused. */
export function announce({ library, opened: ids }: LibraryOutcome): void {
  const fresh = library.files.filter(({ id }) => ids.includes(id));
  const [opened, refused] = [fresh.filter(isInUse), fresh.filter((file) => !isInUse(file))];
  const others = library.files.filter((file) => isInUse(file) && !fresh.includes(file));
  const featured = opened.find(({ report }) => report?.diagnostics.length) ?? opened.at(0);
  dismissAnnouncements();
  if (useFiles.getState().dialog === 'files') return showDialog('files', (refused.at(0) ?? featured)?.id);
  if (featured) show(summariseOpened(reportsOf(opened), reportsOf(others)), featured);
  if (refused.length > 0) show(summariseRefused(reportsOf(refused)), refused[0]);
}
