// The second thread of digest-thread.ts.
import { parentPort } from 'node:worker_threads';
import { digestFile } from './digest.ts';
import type { DigestReply, DigestRequest } from './digest-thread.ts';

parentPort?.on('message', ({ path, port, ...copying }: DigestRequest) => {
  const reply = (message: DigestReply): void => port.postMessage(message);
  const stopping = new AbortController();
  for (const event of ['message', 'close']) port.once(event, () => stopping.abort());
  digestFile(path, { ...copying, signal: stopping.signal, onChunk: (chunk) => reply({ bytes: chunk.length }) }).then(
    (digest) => reply({ digest }),
    (error: Error) => reply({ error: new Error(error.message), fields: { ...error } }),
  );
});
parentPort?.postMessage('ready');
