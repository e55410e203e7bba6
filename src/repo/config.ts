import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type Ini, readIni, settingOf } from './ini.ts';

/** The user's settings, in Squirrel's file format. */
export interface Config {
  /** A pin that every publish moves to the new version, beside `LATEST`. */
  defaultPin?: string;
  /** A publish of more files than this gives a warning. */
  fileCountWarning?: number;
  /** The letters that `list-assets -f` takes when none are given. */
  defaultFields?: string;
  cacheFolder?: string;
  /** Files and folders whose names match are not published. */
  skipPatterns: RegExp[];
}

export function readConfig(path: string): Config {
  const ini = readIni(path);
  const createsPin = /^(true|yes|on|1)$/i.test(settingOf(ini, 'asset_settings', 'auto_create_default_pin') ?? '');
  return {
    defaultPin: createsPin ? (settingOf(ini, 'asset_settings', 'default_pin_name') ?? 'CURRENT') : undefined,
    fileCountWarning: fileCountWarning(ini, path),
    defaultFields: settingOf(ini, 'command_line_settings', 'default_fields'),
    cacheFolder: settingOf(ini, 'repo_settings', 'cache_dir'),
    skipPatterns: (ini.get('skip list regex') ?? []).map((line) => skipPattern(line, path)),
  };
}

function fileCountWarning(ini: Ini, path: string): number | undefined {
  const value = settingOf(ini, 'asset_settings', 'file_count_warning');
  if (value === undefined) return undefined;
  if (!/^\d+$/.test(value)) throw new SqError('bad-file', text.storage.badSetting(path, 'file_count_warning', value));
  return Number(value);
}

function skipPattern(line: string, path: string): RegExp {
  try {
    // configparser writes a key that has no value with a trailing equals sign.
    return new RegExp(line.replace(/\s*=$/, ''));
  } catch {
    throw new SqError('bad-file', text.storage.badSetting(path, 'skip list regex', line));
  }
}
