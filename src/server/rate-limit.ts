import { text } from '../messages/text.ts';
import { Refusal } from './failures.ts';

/** Past this many, the client that has been silent longest is forgotten. */
const MAX_CLIENTS = 10_000;

/** A token bucket for each client. */
export class RateLimit {
  readonly #buckets = new Map<string, { left: number; time: number }>();

  constructor(
    private readonly perSecond: number,
    private readonly burst: number,
  ) {}

  /** Counts one request, or refuses it. */
  spend(client: string): void {
    const time = performance.now() / 1000;
    const before = this.#buckets.get(client) ?? { left: this.burst, time };
    const left = Math.min(this.burst, before.left + (time - before.time) * this.perSecond);
    if (left < 1) {
      const seconds = Math.ceil((1 - left) / this.perSecond);
      throw new Refusal('rate-limit', text.server.tooManyRequests(seconds), { 'retry-after': String(seconds) });
    }
    this.#buckets.delete(client);
    this.#buckets.set(client, { left: left - 1, time });
    if (this.#buckets.size > MAX_CLIENTS) this.#buckets.delete(this.#buckets.keys().next().value ?? '');
  }
}
