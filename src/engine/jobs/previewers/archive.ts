import { join, posix } from 'node:path';
import { writeFile } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { type AssetFile, AssetFiles } from '../../base/asset-files.ts';
import { checkLimit } from '../../base/limits.ts';
import { scratchFolderOfJob } from '../../base/scratch-folder.ts';
import { listZipFile, readZipFileEntry } from '../../base/zip.ts';
import { createLoadContext } from '../../formats/load-context.ts';
import { choosePreviewer } from '../choose/choose-previewer.ts';
import type { Previewer, PreviewPlan } from './previewer.ts';
import { isCard, previewerOfPoster } from './table.ts';

/** Archives in archives. */
const DEEPEST = 3;

/** Whatever a folder with the archive's files would show. They may use the files that lie beside it. */
export const archivePreviewer: Previewer = async (outer, context) => {
  const [archive] = outer.files;
  const unpack = createUnpacker(archive);
  let [files, plan]: [AssetFiles, PreviewPlan] = [context.files, outer];
  for (let depth = 1; plan.previewer === 'archive'; depth++) {
    if (depth > DEEPEST) throw new SqError('limit', text.models.pastLimit(archive, 'nesting', DEEPEST));
    files = new AssetFiles([...unpack(plan.files[0], files), ...asReferenced(files)]);
    plan = await choosePreviewer(files);
  }
  if (isCard(plan)) throw new SqError('bad-file', text.moreFormats.nothingInArchive(archive));
  const loading = createLoadContext(files, { ...context.settings, onWarning: context.warn });
  return (await previewerOfPoster(plan, context.settings))(plan, { ...context, ...loading });
};

/** Lists an archive's files as lying in a folder of its name. Each is unpacked when it is first read, and no sooner. */
function createUnpacker(outermost: string): (archive: string, files: AssetFiles) => AssetFile[] {
  let [folder, count, bytes] = ['', 0, 0];
  return (archive, files) => {
    const source = files.location(archive);
    const records = listZipFile(source, archive).filter(({ isSymlink }) => !isSymlink);
    return records.map((record) => {
      let location: string | undefined;
      function unpack(): string {
        checkLimit('bytes', bytes + record.size, outermost);
        bytes += record.size;
        folder ||= scratchFolderOfJob();
        // The name in the archive may lead anywhere, so it is not used on the disk.
        const path = join(folder, String(count++));
        writeFile(path, readZipFileEntry(source, archive, record));
        return path;
      }
      return {
        path: posix.join(archive, posix.normalize(`/${record.name}`)),
        size: record.size,
        get location() {
          location ??= unpack();
          return location;
        },
      };
    });
  };
}

/** Reading one still counts as a use of it. */
function asReferenced(files: AssetFiles): AssetFile[] {
  return files.listed().map(({ path, size }) => ({
    path,
    size,
    referenced: true,
    get location() {
      return files.location(path);
    },
  }));
}
