import type { Ingested, IngestedVersion, SkipReason } from './contract.ts';
import { type InputFile, pathOf } from './inputs/input-file.ts';
import type { Ledger } from './ledger.ts';
import type { Decision, Step } from './library/decide.ts';
import { isPaper } from './sorting/roles.ts';

type Fate = 'stored' | 'present' | SkipReason;

/** A file that is in several assets has the first of these that applies. */
const FATES: readonly Fate[] = ['stored', 'present', 'failed', 'worked-on', 'duplicate'];

/** Accounts for every input file: each that no asset has is entered in the ledger, with `otherwise` as its reason. */
export function account(
  ledger: Ledger,
  inputs: readonly InputFile[],
  decisions: readonly Decision[],
  otherwise: SkipReason,
): Pick<Ingested, 'assets' | 'files'> {
  const assets: IngestedVersion[] = [];
  const fates = new Map<InputFile, Fate>();
  for (const { planned, steps } of decisions) {
    for (const step of steps) {
      const files = step.files.filter((file) => !ledger.isUnreadable(file));
      for (const file of files) {
        const [fate, earlier] = [fateOf(step, file), fates.get(file)];
        if (!earlier || FATES.indexOf(fate) < FATES.indexOf(earlier)) fates.set(file, fate);
      }
      if (!step.at) continue;
      const { kind, keywords, license = null } = planned;
      const place = { uri: step.at.asset.uri, version: step.at.version, status: step.status, kind };
      assets.push({
        ...place,
        source: pathOf(step.source),
        files: files.map(({ source }) => pathOf(source)),
        keywords,
        license,
      });
    }
  }
  const counts = { stored: 0, present: 0 };
  for (const file of inputs) {
    const fate = fates.get(file) ?? (ledger.isUnreadable(file) ? 'failed' : otherwise);
    if (fate === 'stored' || fate === 'present') counts[fate]++;
    else ledger.skip(file.source, fate);
  }
  const skipped = ledger.skipped.reduce((sum, { files }) => sum + files, 0);
  return { assets, files: { total: counts.stored + counts.present + skipped, ...counts, skipped } };
}

/** Licences and readmes are not compared, so those of a duplicate may not be in the library. */
function fateOf({ status }: Step, file: InputFile): Fate {
  if (status === 'duplicate') return isPaper(file) ? 'duplicate' : 'present';
  return status === 'new' ? 'stored' : status === 'unchanged' ? 'present' : status;
}
