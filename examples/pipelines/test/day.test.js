/* global expect, test */
import { runDay } from "../src/day.js";

test("the advice runs", () => {
  expect(runDay()).toBe(
    "audit by decorator, trace execution(Bank.allows), trace execution(Bank.save), audit by comment",
  );
});
