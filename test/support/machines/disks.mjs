// Real file systems, on image files.
import { mkdirSync, rmdirSync } from 'node:fs';
import { lacksPrograms, lacksRoot } from './needs.mjs';
import { eventually, run } from './site.mjs';

/** The images are sparse. */
const SIZE = '1G';

const FORMATS = {
  ext4: { options: ['-q', '-E', 'lazy_itable_init,lazy_journal_init'], mounting: 'loop,noinit_itable' },
  xfs: { options: ['-q'], mounting: 'loop' },
  btrfs: { options: ['-q'], mounting: 'loop' },
  exfat: { options: [], mounting: 'loop', driver: 'exfat-fuse' },
};

/** The file systems that can be stopped dead. */
export const CUTTABLE = ['ext4', 'xfs'];

export function lacksDisk(format) {
  if (!FORMATS[format]) return `is none of ${Object.keys(FORMATS).join(', ')}`;
  const { driver } = FORMATS[format];
  return lacksRoot() ?? lacksPrograms(`mkfs.${format}`, 'losetup', 'xfs_io', ...(driver ? [`mount.${driver}`] : []));
}

/** A new, empty disk, mounted at `folder`. */
export function mountDisk(site, format) {
  const { options, mounting, driver = format } = FORMATS[format];
  const folder = site.newFolder(format);
  const image = `${folder}.img`;
  const mount = () => run('mount', '-t', driver, '-o', mounting, image, folder);
  const devices = () => run('losetup', '--noheadings', '--output', 'NAME', '--associated', image);
  run('truncate', '--size', SIZE, image);
  run(`mkfs.${format}`, ...options, image);
  site.later('umount', '--lazy', folder);
  mount();

  return {
    folder,
    /**
     * Stops the file system dead, so that whatever was not flushed is lost. With `keepJournal` the latest names and
     * sizes reach the disk without their content, as when the power fails just after the journal was written.
     */
    cutPower({ keepJournal = false } = {}) {
      // On a folder that is not mounted, this would stop the machine's own disk.
      if (run('findmnt', '--noheadings', '--output', 'SOURCE', '--target', folder) !== devices()) {
        throw new Error(`${folder} is not a mount of ${image}`);
      }
      run('xfs_io', '-x', '-c', keepJournal ? 'shutdown -f' : 'shutdown', folder);
    },
    async restorePower() {
      await eventually(() => run('umount', folder));
      // A mount namespace that was made meanwhile keeps the stopped file system alive, until its folder is removed.
      rmdirSync(folder);
      mkdirSync(folder);
      await eventually(() => {
        if (devices()) throw new Error(`${image} is still in use`);
      });
      mount();
    },
  };
}
