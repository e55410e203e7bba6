import { storeSuite } from './suite.ts';

storeSuite('windows-on-samba');
