//! What other tools find in code by its spelling. Both weavers and the analysis take it from here.
//!
//! The lists follow the documentation of Vite, webpack, esbuild, Jest, Vitest, Vue, Svelte, React, Playwright and Puppeteer.

use serde::Serialize;

/// The calls that the collectors must know. `npm run generate` writes them out for the Babel plugin.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Macros {
    /// The objects of Jest and Vitest, as globals or imports.
    pub runners: &'static [&'static str],
    /// Their methods that are moved above a file's imports.
    pub mocks: &'static [&'static str],
    /// Those of Vue and Nuxt that are moved out of the component's setup.
    pub definitions: &'static [&'static str],
    /// Svelte's runes, and the one of Vue's macros that is not moved.
    pub in_place: &'static [&'static str],
}

pub const MACROS: Macros = Macros {
    runners: &["jest", "vi", "vitest"],
    mocks: &["mock", "unmock", "hoisted", "deepUnmock", "enableAutomock", "disableAutomock"],
    definitions: &[
        "defineProps",
        "withDefaults",
        "defineEmits",
        "defineModel",
        "defineOptions",
        "defineSlots",
        "definePageMeta",
    ],
    in_place: &["$state", "$derived", "$props", "$bindable", "$effect", "$inspect", "$host", "defineExpose"],
};

/// Bundlers replace these globals, or build what they name. All that follows one of them stays as it is too.
pub const REPLACED: &[&str] = &[
    "import.meta",
    "require",
    "define",
    "System.import",
    "module.hot",
    "module.id",
    "module.loaded",
    "module.require",
    "__non_webpack_require__",
    "__webpack_require__",
    "__webpack_module__",
    "__webpack_modules__",
    "__webpack_exports_info__",
    "__webpack_is_included__",
    "process.browser",
    "process.env.NODE_ENV",
    "process.env.NEXT_RUNTIME",
];

/// The methods of a runner's object whose argument is read as a module's name.
pub const NAMES_MODULE: &[&str] = &[
    "doMock",
    "doUnmock",
    "requireActual",
    "requireMock",
    "createMockFromModule",
    "unstable_mockModule",
    "importActual",
    "importMock",
];

/// A runner finds these in the source by the stack frame that calls them.
pub const INLINE_SNAPSHOTS: &[&str] = &["toMatchInlineSnapshot", "toThrowErrorMatchingInlineSnapshot"];

/// Given `new URL("./file.js", import.meta.url)`, these have a bundler build that file.
pub const TAKES_URL: &[&str] = &["URL", "Worker", "SharedWorker", "register", "addModule"];

/// These run the text of a function in a page or a thread.
pub const SENDS_TEXT: &[&str] = &[
    "evaluate",
    "evaluateAll",
    "evaluateHandle",
    "evaluateOnNewDocument",
    "$eval",
    "$$eval",
    "addInitScript",
    "waitForFunction",
    "executeScript",
    "executeAsyncScript",
    "executeAsync",
];

/// The directives of React Compiler.
pub const MEMO_DIRECTIVES: &[&str] = &["use memo", "use no memo", "use forget", "use no forget"];

/// As React's tools tell a hook.
pub fn is_hook_name(name: &str) -> bool {
    name.strip_prefix("use")
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit()))
}
