// English word endings other than the plural, which the index has dropped already: `wooden`, `rusty`, `animated`.

const ENDINGS = ['ed', 'ing', 'en', 'y', 'ic', 'ish', 'ion', 'ation'];
const SHORTEST_STEM = 3;

/** These only look like another word with an ending. */
const UNDERIVED = new Set(
  `army baby belly berry body bully bunny busy candy carry city company copy county daisy dolly dummy easy fairy ferry
  forty fury gravy holy ivory jelly jetty lady lily lorry many marry mummy only pantry party pasty patty penny pony poppy
  puppy ready ruby story study tiny tidy treaty very
  ceiling during earring evening herring morning pudding sibling spring sterling string viking wedding
  barren burden chicken garden happen haven heaven kitchen kitten linen listen mitten pollen raven siren
  hundred naked rugged sacred speed steed tweed wicked
  attic basic classic comic fabric garlic magic music panic plastic public rustic static topic tunic
  finish parish polish punish radish rubbish vanish
  billion carnation champion companion fashion legion lotion mansion million minion mission passion pinion portion potion
  ration station`.split(/\s+/),
);

/** What a word could be without its ending. Most of the guesses are no words, and so find nothing. */
export function stemsOf(word: string): string[] {
  if (UNDERIVED.has(word)) return [];
  return ENDINGS.flatMap((ending) => {
    const rest = word.slice(0, -ending.length);
    if (!word.endsWith(ending) || rest.length < SHORTEST_STEM - 1) return [];
    // `taping` is of `tape`, since `tap` would double its last letter.
    const stems = [`${rest}e`, ...(doubles(rest) ? [] : [rest, rest.replace(/(.)\1$/, '$1'), rest.replace(/i$/, 'y')])];
    return stems.filter(
      (stem) => stem.length > SHORTEST_STEM || (stem.length === SHORTEST_STEM && stem !== `${rest}e`),
    );
  });
}

/** A stem with each of the endings. */
export function formsOf(stem: string): string[] {
  if (stem.length < SHORTEST_STEM) return [];
  const doubled = stem + stem.at(-1);
  const bases = doubles(stem) ? [doubled] : [stem.replace(/e$/, ''), ...(stem.endsWith('l') ? [doubled] : [])];
  const forms = bases.flatMap((base) => ENDINGS.map((ending) => base + ending));
  return [...forms, stem.replace(/y$/, 'ied')].filter((form) => !UNDERIVED.has(form));
}

/** One syllable that ends in a short vowel and a consonant, as `rig` and `spin` do. */
const doubles = (stem: string): boolean => /^[^aeiou]+[aeiou][^aeiouwxy]$/.test(stem);
