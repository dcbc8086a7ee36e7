import { Greeter } from "../lib/greeter";
import { Counter } from "./counter";

/** @Loud */
function side(): string {
  return "server";
}

export default function Page() {
  return (
    <main>
      <p>{`${side()}: ${new Greeter().greet(0)}`}</p>
      <Counter />
    </main>
  );
}
