// While npm prepares a Git URL for a global install, it links its temporary clone into the global folder. It then
// unpacks the package through that link and deletes the clone, package and all. This puts a real folder back.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const clone = realpathSync('.');

if (basename(clone).startsWith('git-clone')) {
  const installed = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'promscope');
  if (existsSync(installed) && lstatSync(installed).isSymbolicLink() && realpathSync(installed) === clone) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}
