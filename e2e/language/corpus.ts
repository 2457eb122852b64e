import { readdirSync, readFileSync } from 'node:fs';
import { sharedData } from '../support/requirements';

function linesIn(folder: string, wanted: (file: string) => boolean) {
  return readdirSync(sharedData(folder))
    .filter(wanted)
    .flatMap((file) => readFileSync(sharedData(folder, file), 'utf8').split('\n'));
}

/** Real alert queries, or with `grafana` real dashboard queries. */
export function realQueries({ grafana }): string[] {
  const lines = linesIn(
    'queries',
    (file) => file.endsWith('.jsonl') && file.includes('.grafana.') === grafana,
  );
  return lines.filter(Boolean).map((line) => JSON.parse(line).expr);
}

/** The queries of Prometheus's own test scripts. */
export function scriptQueries(): string[] {
  const evaluation =
    /^\s*eval\w*\s+(?:instant\s+(?:at\s+\S+\s+)?|range\s+from\s+\S+\s+to\s+\S+\s+step\s+\S+\s+)(.*)$/;
  return linesIn('promql', (file) => file.endsWith('.test')).flatMap(
    (line) => evaluation.exec(line)?.[1] ?? [],
  );
}
