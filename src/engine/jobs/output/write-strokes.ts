// A render whose output is the hair itself, as pfxHair stroke files.
import { dirname } from 'node:path';
import { makeFolder, saveAtomically } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { AssetFiles } from '../../base/asset-files.ts';
import { strokeLines } from '../../formats/stroke-file.ts';
import type { Subject } from '../../render/subject.ts';
import { fileNameOf, hasFrameMark } from './file-names.ts';
import { checkOutputs } from './output-files.ts';
import type { RenderedFile, RenderJob } from './render-job.ts';
import { isGiven, optionOf, type RenderPlan } from './render-plan.ts';

export const STROKES_EXTENSION = /\.pfxhair$/i;

const HONOURED = ['frames', 'padding'];
/** A large groom is more text than one string can hold. */
const LINES_AT_ONCE = 50_000;

export function checkStrokeSettings({ settings }: RenderJob): void {
  const [unused] =
    Object.entries(settings).find(([name, value]) => isGiven(value) && value !== 'auto' && !HONOURED.includes(name)) ??
    [];
  if (unused) throw new SqError('usage', text.hair.notForStrokes(optionOf(unused)));
}

export async function writeStrokes(
  subject: Subject,
  { requests, frames, padding }: RenderPlan,
  output: string,
  inputs: AssetFiles,
): Promise<RenderedFile[]> {
  const isNumbered = frames.length > 1 || hasFrameMark(output);
  const files = requests.map(({ frame }) => ({
    path: fileNameOf(output, { content: 'image', frame: isNumbered ? frame : undefined }, { padding }),
    content: 'strokes',
    frame,
  }));
  checkOutputs(
    files.map(({ path }) => path),
    inputs,
  );
  for (const { path, frame } of files) {
    const chunks: Buffer[] = [];
    const lines: string[] = [];
    const flush = (): number => chunks.push(Buffer.from(lines.splice(0).join('')));
    for (const strands of (await subject.strandsAt?.(frame)) ?? []) {
      for (const line of strokeLines(strands)) {
        lines.push(`${line}\n`);
        if (lines.length === LINES_AT_ONCE) flush();
      }
    }
    flush();
    if (chunks[0].length === 0) throw new SqError('bad-file', text.hair.noHairToWrite(path));
    makeFolder(dirname(path));
    saveAtomically(path, Buffer.concat(chunks));
  }
  return files;
}
