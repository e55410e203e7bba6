import { storeSuite } from './suite.ts';

storeSuite('samba-then-links');
