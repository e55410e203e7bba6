import { AsyncLocalStorage } from 'node:async_hooks';
import { thisUser } from '../../fileio/index.ts';

const acting = new AsyncLocalStorage<string | null>();

/** Who a change is recorded under, and whose claims count. Files that belong to an account go by `thisUser`. */
export const thisAuthor = (): string => acting.getStore() ?? thisUser();

/** Runs `action`, and all that it starts, in somebody's name. With `null`, in that of the account. */
export const actingAs = <T>(name: string | null, action: () => T): T => acting.run(name, action);
