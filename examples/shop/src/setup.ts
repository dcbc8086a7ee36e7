// What the aspects need from outside: who may do what, where measurements go, and where locks are kept.
import { createClient } from "redis";
import { configure, redisStore, type Call } from "weftwork/aspects";
import { transaction } from "./database.js";

export interface User {
  name: string;
  role: string;
}

const SESSIONS = new Map<string, User>([
  ["Bearer demo-customer", { name: "customer-1", role: "customer" }],
  ["Bearer demo-staff", { name: "staff-1", role: "staff" }],
]);

export function userOf(authorization = ""): User | undefined {
  return SESSIONS.get(authorization);
}

/** By metric and attributes: the count, or the total of milliseconds. */
export const totals = new Map<string, number>();

export async function setUp(redisUrl: string | undefined): Promise<void> {
  configure({
    policies: { role: (_: unknown, { context, data }: Call) => context.user?.role === data },
    transactions: { default: transaction },
    onMetric({ name, value, attributes }) {
      const key = [name, ...Object.values(attributes)].join(" ");
      totals.set(key, (totals.get(key) ?? 0) + value);
    },
  });
  if (!redisUrl) return;
  const client = createClient({ url: redisUrl, socket: { reconnectStrategy: 250 } });
  client.on("error", (error: Error) => console.error(`Redis: ${error.message}`));
  configure({ store: redisStore(await client.connect(), { timeout: 5000 }), keySecret: process.env.KEY_SECRET });
}
