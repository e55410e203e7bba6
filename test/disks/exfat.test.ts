import { storeSuite } from './suite.ts';

storeSuite('exfat');
