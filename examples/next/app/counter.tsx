"use client";
import { useState } from "react";
import { Greeter } from "../lib/greeter";

/** @Loud */
function side(): string {
  return "client";
}

export function Counter({ actions }: { actions: ((name: string) => Promise<string>)[] }) {
  const [count, setCount] = useState(1);
  const [answers, setAnswers] = useState<string[]>([]);
  const click = async () => {
    setCount(count + 1);
    setAnswers(await Promise.all(actions.map((action) => action("you"))));
  };
  return (
    <>
      <button onClick={click}>{`${side()}: ${new Greeter().greet(count)}`}</button>
      <output>{answers.join(" ")}</output>
    </>
  );
}
