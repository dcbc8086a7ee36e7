"use client";
import { useState } from "react";
import { Greeter } from "../lib/greeter";

/** @Loud */
function side(): string {
  return "client";
}

export function Counter() {
  const [count, setCount] = useState(1);
  return <button onClick={() => setCount(count + 1)}>{`${side()}: ${new Greeter().greet(count)}`}</button>;
}
