// What an asset holds, as facts that can be compared one by one:
//   version 3: the digest of its files, or IN_TRASH    pin PREVIS: 3    lock PREVIS: true    keyword K7: true    claim: its note
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const IN_TRASH = 'in the trash';

/** The second words of the facts of one kind. */
export const namesOf = (facts, kind) =>
  Object.keys(facts)
    .filter((fact) => fact.startsWith(`${kind} `) && facts[fact] !== undefined)
    .map((fact) => fact.slice(kind.length + 1));

/** `files` is path to content. */
export function digestOf(files) {
  const hash = createHash('sha256');
  for (const path of Object.keys(files).sort()) hash.update(`${path}\0${files[path].length}\0`).update(files[path]);
  return hash.digest('hex').slice(0, 16);
}

export const readLog = (folder) => readIfThere(join(folder, '.metadata/log')) ?? '';

/**
 * Files are read from the folders, as any program would. `details` is what `sq` says of the rest, and `copies` are the
 * folders that it has copied the packed versions to.
 */
export function observe(folder, details, copies) {
  const facts = {};
  for (const [version] of versionFolders(join(folder, '.trash'))) facts[`version ${version}`] = IN_TRASH;
  for (const [version, path] of versionFolders(folder))
    facts[`version ${version}`] = digestOfFolder(copies.get(version) ?? path);
  for (const [pin, version] of Object.entries(details?.pins ?? {})) {
    if (digestOfFolder(join(folder, pin)) !== facts[`version ${version}`]) {
      throw new Error(`the folder ${pin} does not hold version ${version}`);
    }
    if (pin === 'LATEST') continue;
    facts[`pin ${pin}`] = version;
    if (details.lockedPins.includes(pin)) facts[`lock ${pin}`] = true;
  }
  for (const keyword of details?.keywords ?? []) facts[`keyword ${keyword}`] = true;
  const claim = readIfThere(join(folder, '.metadata/claim.json'));
  if (claim !== undefined) facts.claim = JSON.parse(claim).note;
  return facts;
}

/** `[number, path]`, in rising order. */
export function versionFolders(folder) {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^v\d+$/.test(name)) : [];
  return names.sort().map((name) => [Number(name.slice(1)), join(folder, name)]);
}

function digestOfFolder(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return digestOf(Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path))])));
}

function readIfThere(path) {
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}
