import { currentEnvironment, type Environment } from "@weftwork/config";

/** `envName` is Babel's, which it takes from its options, BABEL_ENV or NODE_ENV, and otherwise assumes. */
export function babelEnvironment(envName = process.env.BABEL_ENV): Environment {
  const environment = currentEnvironment();
  if (envName && envName === process.env.BABEL_ENV) return { name: envName, source: "BABEL_ENV" };
  return !envName || envName === environment.name ? environment : { name: envName, source: "Babel's envName" };
}
