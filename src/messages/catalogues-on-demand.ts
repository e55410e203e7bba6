// What `#catalogues` is in the command's bundles (see `imports` in package.json). A run needs only a few messages, so
// each area is made when it is first read.
import type * as catalogues from './catalogues.ts';

type Catalogue = typeof catalogues.english;
type Area = keyof Catalogue;

export const english = onDemand((area) => inOwnFile(area) ?? require('./en/index.ts').english[area]);

/** The build puts German in a file of its own. */
export const german = onDemand((area) => require(`${__dirname}/german.cjs`).german[area]);

function onDemand(load: (area: Area) => Catalogue[Area]): Catalogue {
  const loaded: Partial<Record<Area, Catalogue[Area]>> = {};
  return new Proxy({} as Catalogue, {
    get(_, area: Area) {
      loaded[area] ??= load(area);
      return loaded[area];
    },
  });
}

/** `undefined` if the area's file has another name. */
function inOwnFile(area: Area): Catalogue[Area] | undefined {
  try {
    // The bundler sees the pattern, and includes every file that fits it.
    return require(`./en/${area}.ts`)[area];
  } catch {
    return undefined;
  }
}
