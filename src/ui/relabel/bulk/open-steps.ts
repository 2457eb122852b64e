import type { Group } from '../../../relabel/bulk/report';
import type { Subject } from '../state/case';
import { pick } from '../state/store';

/** Shows the steps of a group's first input, from where the others can be stepped through. */
export function openGroup(subject: Subject, title: string, { count, members }: Group): void {
  if (members.length > 0) pick(subject, { index: members[0], walk: { title, count, members } });
}
