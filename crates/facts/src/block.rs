//! A script inside a Vue, Svelte or Astro component. The framework's compiler reads the woven text, and sets some limits.

use schemars::JsonSchema;
use serde::Deserialize;

/// Its source has blanks in place of all that comes before it in the file.
#[derive(Debug, Clone, Copy, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Block {
    /// Its position among the file's blocks. They share a scope with each other and with the compiler's own names.
    pub index: usize,
    pub form: BlockForm,
    pub reactive: Reactive,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum BlockForm {
    Module,
    /// It becomes the body of a function, which runs for each instance of the component.
    Instance,
    /// The same, but its exports are moved out of that function.
    Frontmatter,
    /// It goes into the page as it is, and so cannot import advice.
    Inline,
}

/// The writes that the compiler finds by their spelling, to update the page after them.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum Reactive {
    None,
    /// Those to `$name`.
    Stores,
    All,
}

impl Block {
    pub fn runs_once(self) -> bool {
        !matches!(self.form, BlockForm::Instance | BlockForm::Frontmatter)
    }
}
