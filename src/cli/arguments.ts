import { parseArgs, type ParseArgsConfig } from 'node:util';
import { nearest } from '../model/text/nearest';
import { errorMessage } from '../model/text/strings';

/** The command line itself is wrong. */
export class UsageError extends Error {}

type Options = NonNullable<ParseArgsConfig['options']>;

/** No argument can hold a NUL, so one in front hides a leading dash from the parser. */
const SHIELD = '\0';

function checkNames(args: readonly string[], options: Options): void {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  for (const arg of args.slice(0, end)) {
    const name = /^--([^=]+)/.exec(arg)?.[1];
    if (name === undefined || Object.hasOwn(options, name)) continue;
    const [meant] = nearest(name, Object.keys(options));
    throw new UsageError(`there is no option --${name}${meant ? `; did you mean --${meant}?` : ''}`);
  }
}

/** Options are long only, so `-2^2` is a query and `--time -5` a time. */
export function readArguments<const Known extends Options>(args: readonly string[], options: Known) {
  checkNames(args, options);
  const joined: string[] = [];
  for (const arg of args) {
    const previous = /^--([^=]+)$/.exec(joined.at(-1) ?? '')?.[1];
    if (!/^-[^-]/.test(arg)) joined.push(arg);
    else if (previous && options[previous]?.type === 'string') joined.push(`${joined.pop()}=${arg}`);
    else joined.push(SHIELD + arg);
  }
  try {
    const { values, positionals } = parseArgs({ args: joined, options, allowPositionals: true });
    return { values, positionals: positionals.map((arg) => arg.replace(SHIELD, '')) };
  } catch (error) {
    throw new UsageError(errorMessage(error).split('\n')[0]);
  }
}
