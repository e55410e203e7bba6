import setPin from '../commands/set-pin.ts';
import { main } from '../main.ts';

main(async () => setPin);
