import "@weftwork/runtime/workerd";

export * from "./index.js";
