import { storeSuite } from './suite.ts';

storeSuite('nfs');
