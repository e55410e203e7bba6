// What `#german` is in the command's bundles (see `imports` in package.json). Most runs never ask for German, so it is
// a file of its own beside them.
import type { german as wholeCatalogue } from './de/index.ts';

type German = typeof wholeCatalogue;

const load = (): German => (require(`${__dirname}/german.cjs`) as { german: German }).german;

export const german = new Proxy({} as German, { get: (_, area: keyof German) => load()[area] });
