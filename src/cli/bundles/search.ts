import search from '../commands/search.ts';
import { main } from '../main.ts';

main(async () => search);
