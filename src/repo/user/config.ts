import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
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

/** Squirrel's patterns are Python's, which spells these differently and puts flags in front, as in `(?i)`. */
const PYTHON_SYNTAX: Record<string, string> = { '\\A': '^', '\\Z': '$', '(?P<': '(?<' };

export function readConfig(path: string): Config {
  const ini = readIni(path);
  return {
    defaultPin: createsPin(ini, path) ? settingOf(ini, 'asset_settings', 'default_pin_name') : undefined,
    fileCountWarning: fileCountWarning(ini, path),
    defaultFields: settingOf(ini, 'command_line_settings', 'default_fields'),
    cacheFolder: settingOf(ini, 'repo_settings', 'cache_dir'),
    skipPatterns: (ini.get('skip list regex') ?? []).map((line) => skipPattern(line, path)),
  };
}

function createsPin(ini: Ini, path: string): boolean {
  const value = settingOf(ini, 'asset_settings', 'auto_create_default_pin') ?? 'false';
  if (/^(true|yes|on|1)$/i.test(value)) return true;
  if (/^(false|no|off|0)$/i.test(value)) return false;
  throw new SqError('bad-file', text.storage.badSetting(path, 'auto_create_default_pin', value));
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
    const [, flags, pattern] = /^(?:\(\?([ims]+)\))?(.*?)(?:\s*=)?$/s.exec(line) ?? [];
    return new RegExp(
      pattern.replace(/\\.|\(\?P</g, (part) => PYTHON_SYNTAX[part] ?? part),
      flags,
    );
  } catch {
    throw new SqError('bad-file', text.storage.badSetting(path, 'skip list regex', line));
  }
}
