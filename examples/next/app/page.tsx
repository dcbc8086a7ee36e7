import { Greeter } from "../lib/greeter";
import { thank } from "./actions";
import { Counter } from "./counter";

/** @Loud */
function side(): string {
  return "server";
}

export default function Page() {
  /** @Loud */
  async function inline(name: string): Promise<string> {
    "use server";
    return `and ${name}`;
  }

  return (
    <main>
      <p>{`${side()}: ${new Greeter().greet(0)}`}</p>
      <Counter actions={[thank, inline]} />
    </main>
  );
}
