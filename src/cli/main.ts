#!/usr/bin/env node
import { version } from '../../package.json';
import { FORMAT_NAMES } from '../formats/names';
import { errorMessage } from '../model/text/strings';
import { UsageError } from './arguments';
import { printMessage } from './print-report';

const HELP = `Promscope shows the inside of a PromQL query, a histogram or a relabeling rule.

Usage
  promscope [FILE…] [options]             Open the app on files, a server or the demo
  promscope query EXPR [FILE…] [options]  Evaluate a query on files or standard input

Opening the app
  --port N               Listen on this port of 127.0.0.1; 0 takes any free one
  --no-open              Do not open a browser
  --prometheus URL       Forward the page's requests to this server
  --scrape URL           Record this /metrics endpoint
  --header 'Name: value' Send this header with both

  Credentials come from the URL, or from PROMSCOPE_USERNAME and PROMSCOPE_PASSWORD,
  PROMSCOPE_TOKEN or PROMSCOPE_HEADERS.
  With files, Prometheus's read API answers for them under /api/v1.

Querying
  --time T               Unix seconds or RFC 3339; by default the last sample's time
  --start T --end T --step D
                         A range query; by default over all the data
  --json                 Print the API's reply
  --strict               Fail if a file has any error, instead of using its good lines

Reading files
  --format NAME          Do not detect the format. One of:
${FORMAT_NAMES.join(', ').replace(/(.{1,54})(?: |$)/g, `${' '.repeat(25)}$1\n`)}  --interval D           The time between scrapes that have no timestamps
  --timestamps UNIT      Read timestamps as seconds or milliseconds
  --targets              The files are different targets, not scrapes of one
  --convert-classic      Turn classic histograms into native ones
  --keep-otlp-names      Leave OTLP names as they are
  --promote ATTRIBUTE    Make this OTLP resource attribute a label; may be repeated
  --promote-scope        Make the OTLP scope into labels
  --verbose              Say what each file holds and what was assumed

  --help, --version`;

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
