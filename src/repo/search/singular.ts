const setOf = (words: string): Set<string> => new Set(words.split(' '));

const IRREGULAR = new Map(
  `men:man women:woman children:child feet:foot teeth:tooth geese:goose mice:mouse oxen:ox people:person cacti:cactus
  fungi:fungus vertices:vertex indices:index matrices:matrix leaves:leaf knives:knife wives:wife shelves:shelf
  wolves:wolf elves:elf halves:half calves:calf loaves:loaf hooves:hoof scarves:scarf dwarves:dwarf thieves:thief
  menus:menu emus:emu skis:ski taxis:taxi hdris:hdri bikinis:bikini kiwis:kiwi`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

/** Singulars that look like plurals, or like what is left of one. */
const ENDS_IN_S = setOf(
  'lens gas canvas atlas alias bias chaos cosmos news series species christmas xmas iris trellis',
);
const ENDS_IN_US = setOf('bus cactus octopus virus walrus torus circus campus lotus status bonus fungus radius');
const ENDS_IN_E = setOf(
  'cookie zombie movie hoodie beanie selfie brownie smoothie pixie prairie birdie collie magpie necktie bowtie ' +
    'cache niche moustache mustache avalanche quiche ache shoe horseshoe snowshoe toe canoe oboe hoe aloe floe ' +
    'axe pickaxe battleaxe',
);

/**
 * An English word in lower case, without its plural ending. It goes no further than that, so that the result is a word
 * that can be shown, and "lighting" stays apart from "light".
 */
export function singular(word: string): string {
  const irregular = IRREGULAR.get(word);
  if (irregular) return irregular;
  if (word.length < 4 || !word.endsWith('s') || ENDS_IN_S.has(word) || /(ss|us|is)$/.test(word)) return word;
  const [withoutS, withoutEs] = [word.slice(0, -1), word.slice(0, -2)];
  if (!word.endsWith('es') || ENDS_IN_E.has(withoutS)) return withoutS;
  if (word.endsWith('ies') && word.length > 4) return `${word.slice(0, -3)}y`;
  const takesEs = /(ss|sh|ch|x|zz|o)$/.test(withoutEs) || ENDS_IN_S.has(withoutEs) || ENDS_IN_US.has(withoutEs);
  return takesEs ? withoutEs : withoutS;
}
