// The files that somebody dropped or picked.

export interface Selection {
  /** A name for the asset. */
  name: string;
  /** If one folder was chosen: its name. */
  folder?: string;
  /** Paths are within the version. */
  files: { path: string; file: File }[];
}

export const sizeOf = ({ files }: Selection): number => files.reduce((sum, { file }) => sum + file.size, 0);

/** A pack is named by its folder, so that is sent too. */
export function withFolder(selection: Selection): Selection {
  const { folder, files } = selection;
  return folder === undefined
    ? selection
    : { ...selection, files: files.map(({ path, file }) => ({ path: `${folder}/${path}`, file })) };
}

/** It holds a zip, or models of three different names. This only chooses which form is shown first. */
export function looksLikePack({ files }: Selection): boolean {
  const names = files.map(({ file }) => file.name.toLowerCase()).filter((name) => !name.startsWith('.'));
  const models = names.flatMap(
    (name) => /^(.+?)([._-]lod\d+)?\.(fbx|obj|gltf|glb|blend|dae|stl|ply|usdz|3mf)$/.exec(name)?.[1] ?? [],
  );
  return names.some((name) => name.endsWith('.zip')) || new Set(models).size > 2;
}

export function pickedFiles(list: FileList): Selection {
  return selectionOf(Array.from(list, (file) => ({ path: file.webkitRelativePath || file.name, file })));
}

export async function droppedFiles(transfer: DataTransfer): Promise<Selection> {
  // The browser empties `transfer` as soon as this function first waits.
  const entries = Array.from(transfer.items).flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return pickedFiles(transfer.files);
  const files: Selection['files'] = [];
  for (const entry of entries) {
    if (entry.isFile) {
      const file = await new Promise<File>((done, fail) => (entry as FileSystemFileEntry).file(done, fail));
      files.push({ path: entry.fullPath.slice(1), file });
    } else for (const child of await entriesIn(entry as FileSystemDirectoryEntry)) entries.push(child);
  }
  return selectionOf(files);
}

/** A reader gives a folder's entries a hundred at a time. */
async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    if (batch.length === 0) return entries;
    for (const entry of batch) entries.push(entry);
  }
}

/** As with `sq publish`, one folder's contents become the root of the version, and the folder names the asset. */
function selectionOf(all: Selection['files']): Selection {
  const files = all.filter(({ file }) => file.name !== '.DS_Store');
  const [first = ''] = files[0]?.path.split('/') ?? [];
  const isFolder = files.every(({ path }) => path.startsWith(`${first}/`));
  const name = isFolder ? first : first.replace(/(?<=.)\.[^.]+$/, '');
  return {
    name: name.replace(/[#@:\\]/g, '_').replace(/^[.\s]+/, ''),
    folder: isFolder ? first : undefined,
    files: isFolder ? files.map(({ path, file }) => ({ path: path.slice(first.length + 1), file })) : files,
  };
}
