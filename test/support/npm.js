/** Unsets the settings that npm hands to scripts, as they would point a nested install at the checkout. */
export const NO_NPM_SETTINGS = Object.fromEntries(
  Object.keys(process.env)
    .filter((key) => /^npm_(package|lifecycle|config_local_prefix)/.test(key))
    .map((key) => [key, undefined]),
);
