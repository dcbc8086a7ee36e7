// The drops of one cache that Redis has not confirmed. Until it has, their entries may be stale.
import { RETRY_PERIOD, inBackground, pause, succeeds } from "./waiting.js";

/** `undefined` stands for the whole cache. */
export type DroppedKey = string | undefined;

/** More failed drops than this become one drop of the whole cache. */
const MOST_FAILED = 10_000;

export class UnconfirmedDrops {
  private readonly running = new Map<DroppedKey, Promise<unknown>>();
  private readonly failed = new Set<DroppedKey>();
  private isRetrying = false;
  private giveUpAt = 0;

  constructor(
    private readonly send: (key: DroppedKey) => Promise<unknown>,
    private readonly timeout: number,
  ) {}

  /** Follows a drop that has just been sent, and sends it again if it fails. */
  add(key: DroppedKey, answer: Promise<unknown>): void {
    this.giveUpAt = Date.now() + RETRY_PERIOD;
    this.follow(key, answer);
  }

  /** Gives the answers that must come before this key is used. It sends failed drops again at once. */
  before(key: string): Promise<unknown>[] {
    if (this.failed.size > 0) {
      this.giveUpAt = Date.now() + RETRY_PERIOD;
      void this.retry();
    }
    return [key, undefined].flatMap((dropped) => {
      if (this.failed.has(dropped)) this.resend(dropped);
      return this.running.get(dropped) ?? [];
    });
  }

  private resend(key: DroppedKey): Promise<unknown> {
    const answer = inBackground(this.send(key), this.timeout);
    this.follow(key, answer);
    return answer;
  }

  private follow(key: DroppedKey, answer: Promise<unknown>): void {
    // A drop does the work of the earlier ones that it covers.
    if (key === undefined) this.failed.clear();
    else this.failed.delete(key);
    this.running.set(key, answer);

    const end = (hasFailed: boolean): void => {
      if (this.running.get(key) !== answer) return;
      this.running.delete(key);
      if (hasFailed) this.fail(key);
    };
    answer.then(
      () => end(false),
      () => end(true),
    );
  }

  private fail(key: DroppedKey): void {
    this.failed.add(key);
    if (this.failed.size > MOST_FAILED) {
      this.failed.clear();
      this.failed.add(undefined);
    }
    void this.retry();
  }

  /** It sends one at a time, so that commands do not pile up in a client whose Redis hangs. */
  private async retry(): Promise<void> {
    if (this.isRetrying) return;
    this.isRetrying = true;
    for (let round = 1; this.failed.size > 0 && Date.now() < this.giveUpAt; round++) {
      await pause(round);
      for (const key of this.failed) {
        if (!(await succeeds(this.resend(key)))) break;
      }
    }
    this.isRetrying = false;
  }
}
