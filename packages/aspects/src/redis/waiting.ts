// Time limits on answers, and the pauses between tries.

/** How long a clean-up that has failed is tried again, in milliseconds. */
export const RETRY_PERIOD = 600_000;
const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 1000;

/** Rejects if the answer takes too long. The command may still be carried out. */
export function inTime<Answer>(answer: Promise<Answer>, milliseconds: number): Promise<Answer> {
  return limit(answer, milliseconds, setTimeout);
}

/** A time limit for work that no caller waits for, which lets the process exit. */
export function inBackground<Answer>(answer: Promise<Answer>, milliseconds: number): Promise<Answer> {
  return limit(answer, milliseconds, setBackgroundTimeout);
}

/** Waits longer the more tries have failed, and lets the process exit. */
export function pause(failures: number): Promise<void> {
  return new Promise((resolve) => setBackgroundTimeout(resolve, Math.min(FIRST_PAUSE * failures, LONGEST_PAUSE)));
}

export function succeeds(answer: Promise<unknown>): Promise<boolean> {
  return answer.then(
    () => true,
    () => false,
  );
}

function limit<Answer>(
  answer: Promise<Answer>,
  milliseconds: number,
  startTimer: typeof setBackgroundTimeout,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const timer = startTimer(() => reject(new Error(`Redis did not answer within ${milliseconds} ms.`)), milliseconds);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function setBackgroundTimeout(work: () => void, milliseconds: number): ReturnType<typeof setTimeout> {
  const timer = setTimeout(work, milliseconds);
  // Outside Node, a timer may be a number.
  (timer as { unref?(): void }).unref?.();
  return timer;
}
