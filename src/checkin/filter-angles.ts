// Takes the flips out of a CSV file of motion-capture angles.

import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import {
  DEFAULT_EULER_FILTER,
  EULER_MODES,
  EULER_REFERENCES,
  ROTATION_ORDERS,
  unusedSetting,
} from '../engine/client.ts';
import { loadAngleTable } from '../engine/heavy.ts';
import type { FilteredTable, TableOptions, Vec3 } from '../engine/types.ts';
import { exists, makeFolder, saveAtomically } from '../fileio/index.ts';
import { realLocation } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { assetAround } from '../repo/locate.ts';
import { readCsvText } from '../repo/search/read-spreadsheet.ts';
import type { Workspace } from '../repo/user/workspace.ts';

/** As they are typed. */
export interface AngleChoices {
  output?: string;
  smooth?: string;
  nearestTo?: string;
  weight?: string;
  initialRotation?: string;
  order?: string;
  columns?: readonly string[];
  radians?: boolean;
  encoding?: string;
}

const OPTIONS = { smooth: '--smooth', nearestTo: '--nearest-to', weight: '--weight', initialRotation: '--initial' };
/** Without it, Excel takes UTF-8 for a legacy code page. */
const BYTE_ORDER_MARK = '\ufeff';

function numbered<Name extends string>(
  option: string,
  written: string | undefined,
  names: readonly Name[],
): Name | undefined {
  const found = names.find((name, index) => [name, `${index}`].includes(written?.toLowerCase() ?? ''));
  if (written !== undefined && !found)
    throw new SqError(
      'usage',
      text.animation.notOneOf(
        option,
        written,
        names.map((name, index) => `${name} (${index})`),
      ),
    );
  return found;
}

function threeOf(option: string, written: string): string[] {
  const parts = written.split(',').map((part) => part.trim());
  if (parts.length !== 3 || parts.includes('')) throw new SqError('usage', text.animation.needsThree(option, written));
  return parts;
}

function vectorOf(option: string, written: string | undefined): Vec3 | undefined {
  if (written === undefined) return undefined;
  const [x, y, z] = threeOf(option, written).map(Number);
  if (!Number.isFinite(x + y + z)) throw new SqError('usage', text.animation.needsThree(option, written));
  return [x, y, z];
}

function optionsOf(choices: AngleChoices): TableOptions {
  const order = choices.order?.toLowerCase();
  if (order !== undefined && !ROTATION_ORDERS.some((known) => known === order))
    throw new SqError('usage', text.animation.notOneOf('--order', order, ROTATION_ORDERS));
  const options = {
    smooth: numbered(OPTIONS.smooth, choices.smooth, EULER_MODES) ?? DEFAULT_EULER_FILTER.smooth,
    nearestTo: numbered(OPTIONS.nearestTo, choices.nearestTo, EULER_REFERENCES) ?? DEFAULT_EULER_FILTER.nearestTo,
    weight: vectorOf(OPTIONS.weight, choices.weight) ?? DEFAULT_EULER_FILTER.weight,
    initialRotation: vectorOf(OPTIONS.initialRotation, choices.initialRotation),
    columns: choices.columns?.length ? choices.columns.map((names) => threeOf('--columns', names)) : undefined,
    radians: choices.radians,
    order,
  };
  if (options.weight.some((weight) => weight < 0)) throw new SqError('usage', text.animation.negativeWeight);
  const idle = unusedSetting(options, (setting) => choices[setting] !== undefined);
  if (idle)
    throw new SqError(
      'usage',
      text.animation.idleOption(OPTIONS[idle.setting], `${OPTIONS[idle.cause]} ${options[idle.cause]}`),
    );
  return options;
}

/** With an `output`, the table is written there too. The file that is read is never replaced. */
export async function filterAngles(
  workspace: Workspace,
  file: string,
  choices: AngleChoices,
): Promise<FilteredTable & { path?: string }> {
  const options = optionsOf(choices);
  const source = resolve(workspace.directory, file);
  const { content, warnings } = readCsvText(source, choices.encoding);
  const { filterTable } = await loadAngleTable();
  const filtered = filterTable(content, file, options);
  const result = { ...filtered, warnings: [...warnings, ...filtered.warnings] };
  if (choices.output === undefined) return result;

  const path = resolve(workspace.directory, choices.output);
  if (exists(path) && realLocation(path) === realpathSync(source))
    throw new SqError('conflict', text.animation.outputIsSource(path));
  const holder = assetAround(workspace, realLocation(dirname(path)));
  if (holder) throw new SqError('conflict', text.output.outputInAsset(path, holder.uri));
  makeFolder(dirname(path));
  saveAtomically(path, /[^\0-\x7f]/.test(filtered.csv) ? BYTE_ORDER_MARK + filtered.csv : filtered.csv);
  return { ...result, path };
}
