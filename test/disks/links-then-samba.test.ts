import { storeSuite } from './suite.ts';

storeSuite('links-then-samba');
