import { storeSuite } from './suite.ts';

storeSuite('ext4');
