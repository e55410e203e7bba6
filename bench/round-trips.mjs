// What publish, pin and search ask of a shared disk. On a NAS each call is a round trip, and a count holds on any machine.
//
//   node bench/round-trips.mjs [--samba] [--list] [OTHER/dist/sq.cjs]
//
// It counts the system calls that name something in the repository, with strace. `--samba` puts the repository on a
// real share, which needs root; without it, a local folder refuses links as a share does. `--list` prints the calls.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { lacksShare, serveFolder } from '../test/support/machines/shares.mjs';
import { openSite } from '../test/support/machines/site.mjs';
import { report, SQ, scratch } from './measure.mjs';

const { values: flags, positionals: others } = parseArgs({
  options: { samba: { type: 'boolean' }, list: { type: 'boolean' } },
  allowPositionals: true,
});
const top = scratch('round-trips');
const NO_LINKS = ['--require', join(import.meta.dirname, '../test/support/machines/no-symlinks.cjs')];

function countCalls(build, shared, name) {
  const [root, home, source] = [join(shared, name), join(top, `${name}-home`), join(top, `${name}-crate`)];
  const trace = join(top, 'trace');
  const env = { ...process.env, SQ_HOME: home };
  const command = [process.execPath, ...(flags.samba ? [] : NO_LINKS), build];
  const sq = (...args) => execFileSync(command[0], [...command.slice(1), ...args], { env, cwd: top });
  const traced = (...args) => {
    execFileSync('strace', ['-f', '-qq', '-y', '-e', 'trace=%file,%desc', '-o', trace, ...command, ...args], {
      env,
      cwd: top,
    });
    const lines = readFileSync(trace, 'utf8').split('\n');
    // A path inside the data that is read or written, as in a setting, does not count.
    const calls = lines.filter((line) =>
      new RegExp(`^\\d+ +\\w+\\((\\d+<|(AT_FDCWD<[^>]*>, )?"|.*", (AT_FDCWD<[^>]*>, )?")${root}[/">]`).test(line),
    );
    if (flags.list)
      console.log(
        [`== ${args[0]}`, ...calls]
          .join('\n')
          .replaceAll(`${root}/`, '')
          .replace(/AT_FDCWD<[^>]*>, /g, ''),
      );
    return { all: calls.length, byPath: calls.filter((line) => !/^\d+ +\w+\(\d+</.test(line)).length };
  };
  const publish = (text) => {
    writeFileSync(join(source, 'notes.txt'), text);
    return ['publish', source, '-u', 'studio:/prop#crate', '-k', 'wood', '--preview', 'none'];
  };

  mkdirSync(source);
  for (const file of ['crate.obj', 'wood.txt']) writeFileSync(join(source, file), file);
  sq('make-repo', '-d', root, '--name', 'studio');
  for (const text of ['one', 'two']) sq(...publish(text), '--pin', 'previs');
  sq('search', 'wood');
  const counts = { publish: traced(...publish('three')), pin: traced('pin', 'previs', 'studio:/prop#crate') };
  return { ...counts, 'search after that': traced('search', 'wood'), 'search again': traced('search', 'wood') };
}

async function compare(shared) {
  const [ours, theirs] = [SQ, ...others].map((build, at) => countCalls(build, shared, `studio${at}`));
  for (const [name, { all, byPath }] of Object.entries(ours)) {
    const detail = `${all} calls, ${byPath} of them by path`;
    if (!theirs) console.log(`${name}: ${detail}`);
    else
      report(name, byPath / theirs[name].byPath, {
        atMost: 0.5,
        detail: `${detail}; the other makes ${theirs[name].all} and ${theirs[name].byPath}`,
      });
  }
}

if (flags.samba) {
  const lacking = lacksShare('smb');
  if (lacking) throw new Error(lacking);
  const site = openSite();
  try {
    await compare(await (await serveFolder(site, 'smb', site.newFolder('share'))).mount());
  } finally {
    await site.close();
  }
} else await compare(top);
rmSync(top, { recursive: true });
