/** Follows a sentence, and is empty if nothing was close. */
export const didYouMean = (suggestion?: string): string => (suggestion ? ` Meinten Sie ${suggestion}?` : '');
