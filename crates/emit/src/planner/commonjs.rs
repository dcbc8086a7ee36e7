//! Keeps the named exports of a CommonJS file visible to `import`.
//!
//! Node finds them by scanning for spellings such as `exports.name =`, which weaving may change. Code that never
//! runs gives it the same spellings:
//!
//! ```js
//! 0 && (exports.add = 0);
//! ```

use std::collections::BTreeSet;

use weftwork_text::literal::{join, property, quote};

use super::Planner;

impl Planner<'_> {
    pub(super) fn keep_commonjs_exports(&mut self) {
        let facts = self.file.facts;
        // Node takes a getter in `defineProperty` only if it does nothing but return.
        let weaves_getter =
            self.plan.functions.iter().any(|edit| facts.functions[edit.index].key.name() == Some("get"));
        let hides_exports = !self.plan.writes.is_empty() || !self.plan.chains.is_empty() || weaves_getter;
        let exports = !facts.exported_keys.is_empty() || !facts.exported_modules.is_empty();
        if !hides_exports || !exports || self.file.is_esm() {
            return;
        }
        let names = BTreeSet::from_iter(&facts.exported_keys).into_iter();
        let names = names.map(|name| format!("exports{} = 0", property(name)));
        let modules = BTreeSet::from_iter(&facts.exported_modules).into_iter();
        let modules = modules.map(|module| format!("module.exports = require({})", quote(module)));
        self.module.append(&format!("0 && ({});", join(names.chain(modules), ", ")));
    }
}
