// `npm run conformance -- [FILE…]`: runs PromQL test scripts, by default Prometheus's own.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { errorMessage } from '../../src/model/text/strings';
import { runScript, upstreamScripts } from './run';

function readScripts(names: string[]) {
  try {
    // npm runs this in the project's folder, and says where the user was.
    const read = (name) => readFileSync(resolve(process.env.INIT_CWD ?? '.', name), 'utf8');
    return (names.length > 0 ? names : upstreamScripts()).map((name) => ({ name, script: read(name) }));
  } catch (error) {
    console.error(
      `Cannot read the test scripts: ${errorMessage(error)}\nUsage: npm run conformance -- [FILE…]`,
    );
    return process.exit(2);
  }
}

let [passed, failed] = [0, 0];
for (const { name, script } of readScripts(process.argv.slice(2))) {
  const outcome = await runScript(script);
  for (const { line, query, problem } of outcome.failures) {
    console.log(query ? `${name}:${line}: ${query}\n    ${problem}` : `${name}:${line}: ${problem}`);
  }
  passed += outcome.passed;
  failed += outcome.failures.length;
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
