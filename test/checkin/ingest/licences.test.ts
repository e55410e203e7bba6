import { expect, test } from 'vitest';
import { licencesIn } from '../../../src/checkin/ingest/sorting/licences.ts';

test.each([
  ['License: (Creative Commons Zero, CC0)', ['CC0-1.0']],
  ['CC0 1.0 Universal (CC0 1.0) Public Domain Dedication', ['CC0-1.0']],
  ['* license type:\tCC-BY-NC-SA-4.0 (http://creativecommons.org/licenses/by-nc-sa/4.0/)', ['CC-BY-NC-SA-4.0']],
  ['Licensed under CC BY 3.0.', ['CC-BY-3.0']],
  ['Creative Commons Attribution-NonCommercial-NoDerivatives 4.0 International', ['CC-BY-NC-ND-4.0']],
  [
    `Attribution-ShareAlike 4.0 International\n\nCreative Commons Corporation ${'x '.repeat(300)} under the CC0 dedication`,
    ['CC-BY-SA-4.0'],
  ],
  ['Permission is hereby granted, free of charge, to any person\r\nobtaining a copy of this software', ['MIT']],
  ['  Apache License\n  Version 2.0, January 2004', ['Apache-2.0']],
  ['GNU GENERAL PUBLIC LICENSE\n Version 3, 29 June 2007', ['GPL-3.0-only']],
  ['SPDX-License-Identifier: MIT OR Apache-2.0', ['MIT OR Apache-2.0']],
  ['Models: CC0. Music: CC-BY 4.0', ['CC-BY-4.0', 'CC0-1.0']],
  ['These models are NOT CC0. All rights reserved.', []],
  ['Free for personal use. No attribution needed, version 2.0', []],
])('%s', (text, ids) => expect(licencesIn(text)).toEqual(ids));
