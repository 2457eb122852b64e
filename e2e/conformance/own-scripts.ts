// The project's own scripts. docs/testing.md says what they add to the notation, all of it in comments.
import { readdirSync, readFileSync } from 'node:fs';
import { readScript } from './script';

const FOLDER = new URL('scripts/', import.meta.url);

/** The minor version in a `# Since 3.N: reason` among the comments right above a line. */
function sinceAbove(lines: string[], line: number) {
  const above = lines.slice(0, line - 1);
  const comments = above.slice(above.findLastIndex((text) => !text.startsWith('#')) + 1);
  const minor = /^# Since 3\.(\d+): \S/m.exec(comments.join('\n'))?.[1];
  return minor === undefined ? undefined : Number(minor);
}

export function readOwnScript(text: string) {
  const lines = text.split('\n');
  const commands = readScript(text);
  const evaluations = commands.filter(({ kind }) => kind === 'eval');
  for (const evaluation of evaluations) {
    evaluation.since = sinceAbove(lines, evaluation.line);
    // An evaluation that names no annotation allows none.
    evaluation.expect.warn ??= [];
    evaluation.expect.info ??= [];
  }
  return { commands, evaluations, feature: /^# Needs --enable-feature=(\S+)/m.exec(text)?.[1] };
}

export const OWN_SCRIPTS = readdirSync(FOLDER).map((name) => {
  const text = readFileSync(new URL(name, FOLDER), 'utf8');
  return { name, text, ...readOwnScript(text) };
});
