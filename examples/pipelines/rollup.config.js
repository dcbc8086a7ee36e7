import { nodeResolve } from "@rollup/plugin-node-resolve";
import swc from "@rollup/plugin-swc";
import weftwork from "weftwork/rollup";

export default {
  input: "src/main.ts",
  output: { dir: "dist", sourcemap: true },
  plugins: [weftwork(), nodeResolve({ extensions: [".ts", ".js"] }), swc()],
};
