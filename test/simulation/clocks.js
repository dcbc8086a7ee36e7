// Time, virtual or real. `run(isDone)` lets it pass until that holds.
import { createHmac } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import FakeTimers from "@sinonjs/fake-timers";

export function sleep(milliseconds, signal) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    if (milliseconds < Infinity) setTimeout(resolve, milliseconds);
    signal?.addEventListener("abort", () => reject(signal.reason));
  });
}

export const realClock = {
  async run(isDone) {
    while (!isDone()) await sleep(10);
  },
  reset() {},
};

/** Takes over all that could differ between two runs of one scenario: timers, random numbers, and hashing in a thread. */
export function virtualClock() {
  const clock = FakeTimers.install({ toFake: ["setTimeout", "clearTimeout", "Date", "performance"] });
  let random;
  Math.random = () => (random = (random * 48271) % 2147483647) / 2147483647;
  crypto.subtle.importKey = async (_, secret) => secret;
  crypto.subtle.sign = async (_, secret, bytes) => createHmac("sha256", secret).update(bytes).digest();
  return {
    async run(isDone) {
      for (await nextTurn(); !isDone(); await nextTurn()) {
        // Time must pass where nothing is scheduled too, and must not jump to the end of a long wait.
        const step = setTimeout(() => {}, 1000);
        clock.next();
        clearTimeout(step);
      }
    },
    reset() {
      clock.reset();
      random = 1;
    },
  };
}
