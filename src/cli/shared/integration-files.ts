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
  const zip = new (await import('yazl')).ZipFile();
  const sources = listFolder(shipped('blender')).filter(({ name }) => name.endsWith('.py'));
  for (const { name } of sources) zip.addBuffer(readBytes(shipped('blender', name)), `${PACKAGE}/${name}`);
  zip.addBuffer(pythonClient(), `${PACKAGE}/sq_client.py`);
  // Blender started from a desktop icon seldom has the shell's PATH.
  zip.addBuffer(Buffer.from(JSON.stringify([process.execPath, builtFile('sq.cjs')])), `${PACKAGE}/command.json`);
  zip.end();
  return buffer(zip.outputStream);
}
