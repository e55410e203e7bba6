// Of the names inside a file, those that somebody chose. A search for "plane" must not find every file made in Blender.

const MAX_NAMES = 200;
const MAX_LENGTH = 80;

/** What programs call a thing until it is given a name, without numbers, spaces or punctuation. */
const DEFAULT_NAME = new RegExp(
  `^(p|poly|nurbs|default|initial|standard|ai|uv|ico|bezier)?(${[
    'cube|plane|sphere|cylinder|cone|torus|circle|grid|pipe|curve|surface|text|empty|box|line|shape',
    'mesh|object|obj|node|group|geo|geom|geometry|model|scene|root|rootnode|world|xform|polygon|primitive|instance',
    'material|mat|mtl|shader|lambert|blinn|phong|standardsurface|shadinggroup|default|none|null|untitled|unnamed',
    'camera|light|lamp|armature|bone|joint|collection|layer|sketchfabmodel|gltfscenerootnode',
  ].join('|')}|)(shape|sg|mesh|material|default)?$`,
);

/** Each once, without the number that tells copies apart. A path gives each of its parts. */
export function tellingNames(names: Iterable<string>): string[] {
  const telling = new Set<string>();
  for (const path of new Set(names)) {
    for (const part of path.slice(0, MAX_NAMES * MAX_LENGTH).split(/[/|]/)) {
      const name = part
        .slice(0, MAX_LENGTH)
        .replace(/[._ ]\d+$/, '')
        .trim();
      if (!DEFAULT_NAME.test(name.toLowerCase().replace(/[\d\s!-/:-@[-`{-~]/g, ''))) telling.add(name);
      if (telling.size === MAX_NAMES) return [...telling];
    }
  }
  return [...telling];
}
