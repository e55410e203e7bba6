import { statfsSync } from 'node:fs';

/** What Linux's statfs(2) says for disks that only one machine can have mounted. */
const LOCAL_FILE_SYSTEMS = {
  ext: 0xef53,
  xfs: 0x58465342,
  btrfs: 0x9123683e,
  bcachefs: 0xca451a4e,
  zfs: 0x2fc12fc1,
  f2fs: 0xf2f52010,
  tmpfs: 0x01021994,
  overlay: 0x794c7630,
};

type FileSystem = keyof typeof LOCAL_FILE_SYSTEMS;

const WITH_REFLINKS: readonly (FileSystem | undefined)[] = ['btrfs', 'xfs', 'bcachefs'];

/** `undefined` for any other, such as a share, and on every system but Linux. */
export function localFileSystem(folder: string): FileSystem | undefined {
  const type = process.platform === 'linux' ? statfsSync(folder).type >>> 0 : undefined;
  return (Object.keys(LOCAL_FILE_SYSTEMS) as FileSystem[]).find((name) => LOCAL_FILE_SYSTEMS[name] === type);
}

/** Goes by the kind of file system, and so writes nothing. Node makes reflinks only on Linux. */
export const mayHaveReflinks = (folder: string): boolean => WITH_REFLINKS.includes(localFileSystem(folder));
