import weftwork from "weftwork/webpack";

export default {
  mode: "development",
  devtool: "source-map",
  entry: "./src/main.ts",
  resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
  module: { rules: [{ test: /\.ts$/, loader: "swc-loader", options: { swcrc: false } }] },
  cache: { type: "filesystem" },
  plugins: [weftwork()],
};
