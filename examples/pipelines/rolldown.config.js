import weftwork from "weftwork/rolldown";

export default { input: "src/main.ts", output: { dir: "dist", sourcemap: true }, plugins: [weftwork()] };
