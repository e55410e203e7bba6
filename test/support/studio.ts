import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { user } from './sq.ts';

/** A user whose default repository is `studio`, with tiny previews. `declare` replaces what else its `.repo_root` says. */
export function studio(files = {}, declared = '') {
  const sq = user(files);
  const repository = join(sq.root, 'studio');
  const declare = (lines) =>
    writeFileSync(
      join(repository, '.repo_root'),
      `[settings]\nrepo_name = studio\n[preview]\nsize = 48\nframes = 1\n${lines}\n`,
    );
  sq.ok('make-repo', '-d', repository);
  declare(declared);
  return { ...sq, repository, declare };
}
