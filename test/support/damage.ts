import fc from 'fast-check';
import { expect } from 'vitest';

const SEEDED = { seed: 18, numRuns: 40 };

/** Wherever the file is cut, short of its last `spare` bytes, reading it fails with our own error, which names it. */
export function expectCutsRefused(whole, name, read, spare = 0) {
  const isRefused = async (length) => {
    const error = await read(whole.subarray(0, length)).then(
      () => undefined,
      (cause) => cause,
    );
    expect(error).toMatchObject({ name: 'SqError', code: 'bad-file', message: expect.stringContaining(name) });
  };
  return fc.assert(fc.asyncProperty(fc.nat(whole.length - 1 - spare), isRefused), SEEDED);
}

/** Whichever bytes are overwritten, reading it soon ends, in a result or in our own error. */
export function expectDamageSurvived(whole, read) {
  const changes = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const survives = async (changed) => {
    const bytes = Buffer.from(whole);
    for (const [at, value] of changed) bytes[at] = value;
    await read(bytes).catch((error) => expect(error.name).toBe('SqError'));
  };
  return fc.assert(fc.asyncProperty(changes, survives), SEEDED);
}
