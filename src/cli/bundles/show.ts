import show from '../commands/show.ts';
import { main } from '../main.ts';

main(async () => show);
