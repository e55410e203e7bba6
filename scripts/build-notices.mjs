// Writes dist/THIRD-PARTY-NOTICES.txt: the licence of every package that the build copies code or fonts from.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Its standard library is compiled into kernels.wasm, which esbuild never sees. */
const IN_KERNELS = 'node_modules/assemblyscript';
const OCCT_NOTICE = `==== Open CASCADE Technology (LGPL-2.1) ====

sq makes use of Open CASCADE Technology, copyright Open CASCADE SAS, to read STEP and IGES files. It is in dist/occt with
its licence, as the package occt-import-js built it, unchanged but for gzip. You may replace it there with another build.
Its source is at https://github.com/kovacsv/occt-import-js and https://github.com/Open-Cascade-SAS/OCCT.
`;
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

/** `metafiles` are esbuild's accounts of what went into each bundle, and `copied` are paths in node_modules. */
export function writeNotices(metafiles, copied) {
  const bundled = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const inputs = [...bundled, ...copied.map((path) => `node_modules/${path}`)];
  const folders = new Set([IN_KERNELS, ...inputs.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? [])]);
  const notices = [...folders].map(noticeOf).sort();
  writeFileSync(
    'dist/THIRD-PARTY-NOTICES.txt',
    ['Parts of these packages are built into sq.\n', ...notices, basisNotice(), OCCT_NOTICE].join('\n'),
  );
}

/** Some packages have their licence, or those of the libraries inside them, only in their README. */
export function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const named = (pattern) => readdirSync(folder).filter((file) => pattern.test(file));
  const licences = named(/^(licen[cs]e|notice|copying)/i);
  const holdsLibraries = name.startsWith('@img/sharp-');
  const files = licences.length === 0 || holdsLibraries ? [...licences, ...named(/^readme/i)] : licences;
  if (files.length === 0) throw new Error(`${name} comes with no licence text`);
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return `==== ${name} ${version} (${license}) ====\n\n${texts.join('\n\n')}\n`;
}

/** three passes this on under its author's licence, without the text. Our AssemblyScript comes with the same one. */
function basisNotice() {
  const licence = readFileSync(join(IN_KERNELS, 'LICENSE'), 'utf8').trim();
  return `==== Basis Universal transcoder (Apache-2.0) ====\n\nCopyright Binomial LLC\n\n${licence}\n`;
}
