import { storeSuite } from './suite.ts';

storeSuite('samba');
