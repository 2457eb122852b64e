import { DATA_SETS } from './data-sets';
import { commandsThatAdd, PEERS } from './requirements';

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The closing line of `npm test`. `skipped` has each runner's count, and `reasons` what `reportSkip` was told. */
export function skipSummary(skipped: Record<string, number | undefined>, reasons: string[]) {
  const total = Object.values(skipped).reduce((sum, count = 0) => sum + count, 0);
  const scans = reasons.filter((reason) => reason === 'axe scan').length;
  if (scans === 0 && Object.values(skipped).every((count) => count === 0)) return 'Nothing was skipped.';

  const shares = Object.entries(skipped).map(([runner, count]) =>
    count === undefined ? `${runner} did not run` : `${count} in ${runner}`,
  );
  const what = `Skipped ${counted(total, 'test')} (${shares.join(', ')})`;
  const among = (needs) => needs.filter((need) => reasons.includes(need)).join(', ');
  const causes = [
    among(PEERS) && `no ${among(PEERS)}`,
    among(DATA_SETS) && `no data for ${among(DATA_SETS)}`,
    among(['full run']) && 'packaging is slow',
  ].filter(Boolean);
  const commands = commandsThatAdd(scans > 0 ? [...reasons, 'full run'] : reasons);
  return [
    what,
    scans > 0 ? ` and ${counted(scans, 'repeated axe scan')}` : '',
    causes.length > 0 ? `: ${causes.join('; ')}.` : '.',
    commands.length > 0 ? ` To add them: ${commands.join(' && ')}` : '',
  ].join('');
}
