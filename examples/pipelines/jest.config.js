import { withWeftwork } from "weftwork/jest";

export default withWeftwork({
  // Or "babel-jest", which is the default.
  transform: { "\\.[jt]s$": "@swc/jest" },
  moduleNameMapper: { "^(\\..*)\\.js$": "$1" },
});
