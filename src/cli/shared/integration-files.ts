import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { builtFile } from '../../fileio/built-file.ts';
import { listFolder, readBytes } from '../../fileio/index.ts';

/** What `sq integration` can write. */
export const INTEGRATIONS = {
  blender: { file: 'sq-blender.zip', content: blenderAddOn },
  python: { file: 'sq_client.py', content: async (): Promise<Buffer> => pythonClient() },
};

/** The add-on's name as a Python package. */
const PACKAGE = 'sq_assets';

const shipped = (...path: string[]): string => join(builtFile('..'), 'integrations', ...path);

const pythonClient = (): Buffer => readBytes(shipped('python', 'sq_client.py'));

async function blenderAddOn(): Promise<Buffer> {
  const { zipItem, zipStream } = await import('../../server/zip-stream.ts');
  const sources = listFolder(shipped('blender')).filter(({ name }) => /\.(py|toml)$/.test(name));
  const items = [
    ...sources.map(({ name }) => zipItem(`${PACKAGE}/${name}`, readBytes(shipped('blender', name)))),
    zipItem(`${PACKAGE}/sq_client.py`, pythonClient()),
    // Blender started from a desktop icon seldom has the shell's PATH.
    zipItem(`${PACKAGE}/command.json`, Buffer.from(JSON.stringify([process.execPath, builtFile('sq.cjs')]))),
  ];
  return buffer(zipStream(items, new Date()).chunks);
}
