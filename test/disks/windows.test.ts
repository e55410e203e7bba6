import { storeSuite } from './suite.ts';

storeSuite('windows');
