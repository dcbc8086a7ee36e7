import { setTimeout as delay } from "node:timers/promises";

export class DeclinedError extends Error {}

class BusyError extends Error {}

let requests = 0;

/**
 * A stand-in for a payment gateway. It is busy at every other request, and quotes the card in its errors.
 *
 * @Traced
 * @Retry({ attempts: 4, delay: 10, on: "BusyError" })
 */
export async function charge(/** @Redact({ keep: 4 }) */ card: string, amount: number): Promise<string> {
  await delay(5);
  if (++requests % 2 === 1) throw new BusyError("Try again.");
  if (card.endsWith("0000")) throw new DeclinedError(`The card ${card} cannot pay ${amount}.`);
  return `receipt-${requests}`;
}
