#!/usr/bin/env node
import { version } from '../../package.json';
import { errorMessage } from '../model/text/strings';
import { UsageError } from './errors';
import { HELP } from './help';
import { printMessage } from './print-report';

async function run(args: string[]): Promise<number> {
  if (args.includes('--help') || args.includes('-h')) console.log(HELP);
  else if (args.includes('--version')) console.log(version);
  else if (args[0] === 'query') return (await import('./query')).runQuery(args.slice(1));
  else await (await import('./serve')).serve(args, new URL('../app', import.meta.url));
  return 0;
}

// A reader that has seen enough, as `head` does, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') printMessage(`promscope: cannot write the result: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? 0 : 1);
});

run(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    printMessage(`promscope: ${errorMessage(error)}`);
    if (error instanceof UsageError) printMessage('Run "promscope --help" for the options.');
    process.exitCode = error instanceof UsageError ? 2 : 1;
  },
);
