import { annotation } from "weftwork";
import { Entity } from "./model";

const Loud = annotation();

export class Greeter extends Entity {
  @Loud
  title(): string {
    return "hello";
  }

  greet(count: number): string {
    return `${this.title()} ${this.visitor(count)}`;
  }

  private visitor(count: number): string {
    return `visitor ${count}`;
  }
}
