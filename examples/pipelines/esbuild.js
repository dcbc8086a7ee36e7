import * as esbuild from "esbuild";
import weftwork from "weftwork/esbuild";

const options = { entryPoints: ["src/main.ts"], bundle: true, outdir: "dist", sourcemap: true, plugins: [weftwork()] };

if (process.argv.includes("--watch")) await (await esbuild.context(options)).watch();
else await esbuild.build(options).catch(() => (process.exitCode = 1));
