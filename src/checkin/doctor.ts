/// <reference lib="dom" />
// TypeScript declares WebAssembly only among the globals of a browser.
import { statfsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { findBlender, findProgram } from '../engine/client.ts';
import { builtFile } from '../fileio/built-file.ts';
import { exists, readBytes } from '../fileio/index.ts';
import { ancestorsOf } from '../fileio/paths.ts';
import { text } from '../messages/text.ts';
import { openSqlite } from '../repo/cache/sqlite.ts';
import { causeOf } from '../repo/explain.ts';
import { type DiskAbilities, probeDisk } from '../repo/integrity/probe-disk.ts';
import { isRepository, type Repository } from '../repo/repository.ts';
import { isDefaultRepository, readRepositoryList } from '../repo/user/repository-list.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { readHookList } from './hooks/hook-list.ts';
import { reviewHooks } from './hooks/trust.ts';
import { readDeclared } from './rules/declared.ts';
import { readRuleBook } from './rules/rule-book.ts';
import { runProgram } from './run-program.ts';

/** The optional programs, and how each is asked for its version. */
const PROGRAMS = { blender: '--version', ffmpeg: '-version', python3: '--version', 'redis-server': '--version' };
const ANSWER_SECONDS = 20;
/** Half the silence after which a lock counts as abandoned. */
const MOST_CLOCK_SECONDS = 30;

export interface Finding {
  /** What was found, or why nothing works. */
  detail: string;
  ok: boolean;
}

export interface RepositoryReport extends Repository {
  isDefault: boolean;
  reachable: boolean;
  writable: boolean;
  freeBytes: number | null;
  /** `null` where nothing could be written. */
  supports: DiskAbilities | null;
  /** The names of those that hold for the whole repository. */
  rules: string[];
  hooks: number;
  trusted: boolean;
  /** What limits this user, as on a library that is meant to be read only. */
  notes: string[];
  problems: string[];
}

export interface Diagnosis {
  node: string;
  platform: string;
  cores: number;
  setup: Record<'settings' | 'cache' | 'search' | 'images' | 'renderer', Finding>;
  repositories: RepositoryReport[];
  programs: { name: keyof typeof PROGRAMS; path: string | null; version: string | null }[];
  problems: number;
}

/** Looks at the installation, the repositories and the optional programs. It leaves nothing behind, and runs no hook. */
export async function diagnose(workspace: Workspace, signal?: AbortSignal): Promise<Diagnosis> {
  const registered = readRepositoryList(workspace).repositories;
  const repositories = await Promise.all(registered.map((repository) => examine(workspace, repository)));
  const setup = {
    settings: await finding(() => writableFolder(workspace.configFolder)),
    cache: await finding(() => writableFolder(workspace.cacheFolder)),
    search: await finding(sqliteVersion),
    images: await finding(async () => `libvips ${(await import('sharp')).default.versions.vips}`),
    renderer: await finding(compileKernels),
  };
  const names = Object.keys(PROGRAMS) as (keyof typeof PROGRAMS)[];
  return {
    node: process.versions.node,
    platform: `${process.platform} ${process.arch}`,
    cores: availableParallelism(),
    setup,
    repositories,
    programs: await Promise.all(names.map((name) => askProgram(name, signal))),
    problems:
      Object.values(setup).filter(({ ok }) => !ok).length + repositories.flatMap(({ problems }) => problems).length,
  };
}

async function finding(look: () => string | Promise<string>): Promise<Finding> {
  try {
    return { ok: true, detail: await look() };
  } catch (error) {
    return { ok: false, detail: causeOf(error).split('\n')[0] };
  }
}

/** A folder that is yet to be made is judged by the nearest one that exists. */
function writableFolder(folder: string): string {
  probeDisk(ancestorsOf(folder).find(exists) ?? folder);
  return folder;
}

function sqliteVersion(): string {
  const database = openSqlite(':memory:');
  const version = database.prepare('SELECT sqlite_version()').pluck().get();
  database.close();
  return `SQLite ${version}`;
}

async function compileKernels(): Promise<string> {
  await WebAssembly.compile(readBytes(builtFile('kernels.wasm')));
  return 'WebAssembly SIMD';
}

async function examine(workspace: Workspace, repository: Repository): Promise<RepositoryReport> {
  const words = text.integrations.doctor;
  const isDefault = isDefaultRepository(workspace, repository);
  const reachable = isRepository(repository.root);
  const unknown = { writable: false, freeBytes: null, supports: null, rules: [], hooks: 0, trusted: false };
  const report: RepositoryReport = { ...repository, isDefault, reachable, ...unknown, notes: [], problems: [] };
  if (!reachable) return { ...report, problems: [words.unreachable] };
  try {
    const { bavail, bsize } = statfsSync(repository.root);
    report.freeBytes = bavail * bsize;
    report.supports = probeDisk(repository.root);
    report.writable = true;
    const { clockSeconds } = report.supports;
    if (Math.abs(clockSeconds) > MOST_CLOCK_SECONDS) report.problems.push(words.clockOff(clockSeconds));
  } catch (error) {
    report.notes.push(words.cannotWrite(causeOf(error)));
  }
  try {
    const declared = readDeclared(repository);
    const list = readHookList(declared.hooks);
    report.rules = Object.entries(readRuleBook(declared.rules)).flatMap(([name, value]) => (value ? [name] : []));
    report.hooks = list.hooks.length;
    report.trusted = report.hooks > 0 && (await reviewHooks(workspace, repository, list)).trusted;
  } catch (error) {
    report.problems.push(causeOf(error));
  }
  return report;
}

async function askProgram(name: keyof typeof PROGRAMS, signal?: AbortSignal): Promise<Diagnosis['programs'][number]> {
  const path = name === 'blender' ? findBlender() : findProgram(name);
  if (path === undefined) return { name, path: null, version: null };
  const { stdout } = await runProgram(path, [PROGRAMS[name]], {
    input: null,
    seconds: ANSWER_SECONDS,
    keep: 65_536,
    signal,
  });
  return { name, path, version: /\d+\.\d+(\.\d+)?/.exec(stdout)?.[0] ?? null };
}
