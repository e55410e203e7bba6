// The disks and machines that the store's suite runs on. In each, Ann and Bob share one disk, and reach it by a `route`.
import { CUTTABLE, lacksDisk, mountDisk } from '../support/machines/disks.mjs';
import { skipReason } from '../support/machines/needs.mjs';
import { lacksShare, serveFolder } from '../support/machines/shares.mjs';
import { lacksWine, startWine } from '../support/machines/wine.mjs';
import { packaged } from '../support/packaged.ts';

const DIRECT = {};
const SMB = { protocol: 'smb' };
const NFS = { protocol: 'nfs' };
const WINDOWS = { isWindows: true };

const SET_UPS = {
  ext4: { format: 'ext4', ann: DIRECT, bob: DIRECT },
  btrfs: { format: 'btrfs', ann: DIRECT, bob: DIRECT },
  exfat: { format: 'exfat', ann: DIRECT, bob: DIRECT },
  nfs: { format: 'ext4', ann: NFS, bob: NFS },
  samba: { format: 'ext4', ann: SMB, bob: SMB },
  'links-then-samba': { format: 'ext4', ann: DIRECT, bob: SMB },
  'samba-then-links': { format: 'ext4', ann: SMB, bob: DIRECT },
  windows: { format: 'ext4', ann: WINDOWS, bob: WINDOWS },
  'windows-on-samba': { format: 'ext4', ann: DIRECT, bob: { ...WINDOWS, ...SMB } },
};

/** What a scenario may choose its set-ups by. */
export function describeSetUp(name) {
  const { format, ...routes } = SET_UPS[name];
  const [ann, bob] = [routes.ann, routes.bob].map(({ protocol, isWindows = false }) => {
    const isLikeWindows = isWindows || protocol === 'smb' || format === 'exfat';
    return { protocol, isWindows, hasSymlinks: !isLikeWindows, ignoresCase: isLikeWindows };
  });
  const protocol = ann.protocol ?? bob.protocol;
  return {
    name,
    format,
    protocol,
    ann,
    bob,
    isMixed: routes.ann !== routes.bob,
    canCutPower: CUTTABLE.includes(format) && !protocol,
  };
}

export function whyNot({ name, format, protocol, bob }) {
  return skipReason(
    name,
    lacksDisk(format) ?? (protocol && lacksShare(protocol)) ?? (bob.isWindows ? lacksWine() : undefined),
  );
}

/** Gives the `disk`, and for each person the `folder` at which they see it and, on Windows, how they start `sq`. */
export async function startSetUp(site, setUp) {
  const disk = mountDisk(site, setUp.format);
  const share = setUp.protocol && (await serveFolder(site, setUp.protocol, disk.folder));
  const windows = setUp.bob.isWindows ? startWindows(site) : undefined;
  const connect = async ({ protocol, isWindows }) => ({
    folder: protocol ? await share.mount() : disk.folder,
    windows: isWindows ? windows : undefined,
  });
  return { disk, ann: await connect(setUp.ann), bob: await connect(setUp.bob) };
}

function startWindows(site) {
  const { node, sq } = packaged('windows-x64');
  return { wine: startWine(site), node, sq };
}
