// Runs after `npm install`. From Node 22.14 on it does nothing, because dist/sqlite has the addons. For an older Node it
// puts the addon of better-sqlite3 12 where src/repo/cache/sqlite.ts looks. That is no dependency in package.json,
// because npm would then fetch or compile it for every Node.
import { execSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const PROJECT = { dependencies: { 'better-sqlite3': '12.11.1' }, allowScripts: { 'better-sqlite3': true } };

const { platform, arch, versions } = process;
const addon = join(import.meta.dirname, `../native/sqlite-abi${versions.modules}-${platform}-${arch}.node`);

if (Number(versions.napi) < 10 && !existsSync(addon)) {
  console.error(`Fetching SQLite for Node ${versions.node}. If it has to be compiled, that takes a minute or two.`);
  const folder = mkdtempSync(join(tmpdir(), 'sq-sqlite-'));
  try {
    writeFileSync(join(folder, 'package.json'), JSON.stringify(PROJECT));
    // The flags undo what an outer npm passes down. Standard output belongs to that one.
    execSync('npm install --prefix . --no-global --no-dry-run --no-audit --no-fund', {
      cwd: folder,
      stdio: ['ignore', process.stderr, 'inherit'],
    });
    mkdirSync(dirname(addon), { recursive: true });
    copyFileSync(join(folder, 'node_modules/better-sqlite3/build/Release/better_sqlite3.node'), `${addon}.part`);
    renameSync(`${addon}.part`, addon);
  } catch (error) {
    console.error(`${error.message}\nsq will store and fetch, but not search. With Node 22.14 or later it does both.`);
    // The installation goes on, but whoever runs this by hand is told that it failed.
    if (process.env.npm_lifecycle_event !== 'postinstall') process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
