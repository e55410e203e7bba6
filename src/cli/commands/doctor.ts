import { type Diagnosis, diagnose, type RepositoryReport } from '../../checkin/doctor.ts';
import { text } from '../../messages/text.ts';
import { formatBytes } from '../../messages/wording.ts';
import { defineCommand } from '../command.ts';
import { columns, styled } from '../output/terminal.ts';

/** Put in by the build. */
declare const SQ_VERSION: string;

export default defineCommand({
  options: {},
  help: () => text.integrations.doctor.help,
  async run(_args, { workspace, signal }) {
    const found = await diagnose(workspace, signal);
    return { json: { version: SQ_VERSION, ...found }, lines: () => linesOf(found), failed: found.problems > 0 };
  },
});

function linesOf({ node, platform, cores, setup, repositories, programs, problems }: Diagnosis): string[] {
  const words = text.integrations.doctor;
  const setupRows = Object.entries(setup).map(([name, { ok, detail }]) => [
    words.labels[name as keyof typeof setup],
    ok ? detail : styled('red', detail),
  ]);
  const programRows = programs.map(({ name, path, version }) => [
    name,
    path === null ? words.notFound : `${version ?? '?'}  ${path}`,
    styled('dim', words.uses[name]),
  ]);
  return [
    styled('bold', words.headings.setup),
    ...columns([[`sq ${SQ_VERSION}`, words.system(node, platform, cores)], ...setupRows], '  '),
    '',
    ...(repositories.length > 0 ? repositories.flatMap(repositoryLines) : [words.noRepository, '']),
    styled('bold', words.headings.programs),
    ...columns(programRows, '  '),
    '',
    problems > 0 ? styled('red', words.problems(problems)) : words.healthy,
  ];
}

function repositoryLines(report: RepositoryReport): string[] {
  const { labels, ...words } = text.integrations.doctor;
  const { supports, freeBytes, hooks } = report;
  const rows = [[labels.folder, report.root]];
  if (freeBytes !== null) rows.push([labels.free, formatBytes(freeBytes)]);
  if (supports) {
    const abilities = Object.keys(words.no) as (keyof typeof words.no)[];
    rows.push(...abilities.map((name) => [labels[name], supports[name] ? words.yes : words.no[name]]));
    rows.push([labels.clock, words.clock(supports.clockSeconds)]);
  }
  if (report.reachable) {
    rows.push([labels.rules, report.rules.join(', ') || words.none]);
    rows.push([labels.hooks, hooks > 0 ? words.hooks(hooks, report.trusted) : words.none]);
  }
  return [
    styled('bold', `${words.headings.repository} ${report.name}${report.isDefault ? ` (${words.isDefault})` : ''}`),
    ...columns(rows, '  '),
    ...report.notes.map((note) => `  ${styled('yellow', note)}`),
    ...report.problems.map((problem) => `  ${styled('red', problem)}`),
    '',
  ];
}
