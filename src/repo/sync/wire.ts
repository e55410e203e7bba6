// A message over HTTP: the length of its JSON in four bytes, big-endian; the JSON; then its `bytes`, if it has any.
const HEADER = 4;

export function encodeMessage({ bytes, ...rest }: { bytes?: Uint8Array; [field: string]: unknown }): Buffer {
  const [header, json] = [Buffer.alloc(HEADER), Buffer.from(JSON.stringify(rest))];
  header.writeUInt32BE(json.length);
  return Buffer.concat([header, json, ...(bytes ? [bytes] : [])]);
}

/** `undefined` if it is no message, which every schema refuses. */
export function decodeMessage(body: Buffer): unknown {
  try {
    const end = HEADER + body.readUInt32BE();
    return { ...JSON.parse(body.toString('utf8', HEADER, end)), bytes: body.subarray(end) };
  } catch {
    return undefined;
  }
}
