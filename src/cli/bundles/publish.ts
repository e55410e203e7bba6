import publish from '../commands/publish.ts';
import { main } from '../main.ts';

main(async () => publish);
