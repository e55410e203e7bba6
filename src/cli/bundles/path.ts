import path from '../commands/path.ts';
import { main } from '../main.ts';

main(async () => path);
