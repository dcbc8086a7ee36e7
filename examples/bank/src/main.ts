import { assertWoven } from "weftwork";
import { Account } from "./account.js";
import { Bank } from "./services/bank.js";
import { session, type User } from "./session.js";

assertWoven();

const bank = new Bank();
const [savings, rent] = [new Account("savings"), new Account("rent")];

async function act(user: User, what: string, action: () => unknown): Promise<void> {
  session.user = user;
  console.log(`The ${user.name} ${what}`);
  try {
    await action();
  } catch (error) {
    console.log(`  refused: ${(error as Error).message}`);
  }
}

const customer: User = { name: "customer", role: "customer" };
await act(customer, "deposits 100", () => bank.deposit(savings, 100));
await act(customer, "transfers 30", () => bank.transfer(savings, rent, 30));
await act(customer, "writes off an account", () => bank.writeOff(rent));
await act({ name: "manager", role: "manager" }, "writes off an account", () => bank.writeOff(rent));
