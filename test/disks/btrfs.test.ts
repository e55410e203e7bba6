import { storeSuite } from './suite.ts';

storeSuite('btrfs');
