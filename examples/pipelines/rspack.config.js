import weftwork from "weftwork/rspack";

export default {
  mode: "development",
  devtool: "source-map",
  entry: "./src/main.ts",
  resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
  module: {
    rules: [{ test: /\.ts$/, loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "typescript" } } } }],
  },
  cache: { type: "persistent" },
  plugins: [weftwork()],
};
