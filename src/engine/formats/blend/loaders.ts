/** What a .blend file holds and names. */
export const loadBlendSurvey = () => import('./survey/survey-blend.ts');

export const loadBlendUnpacking = () => import('./file/unpack.ts');
