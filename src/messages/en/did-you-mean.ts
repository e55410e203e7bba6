/** Follows a sentence, and is empty if nothing was close. */
export const didYouMean = (suggestion?: string): string => (suggestion ? ` Did you mean ${suggestion}?` : '');
