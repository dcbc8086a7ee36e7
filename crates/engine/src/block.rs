//! A script inside a Vue, Svelte or Astro component. The framework's compiler reads the woven text, and sets some limits.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::facts::{Reference, Write};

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

/// Why a place cannot be woven, and what to do about it.
#[derive(Clone, Copy)]
pub struct Obstacle {
    pub why: &'static str,
    pub remedy: &'static str,
    /// Before advice can be woven all the same.
    pub spares_before: bool,
}

impl Obstacle {
    pub const fn new(why: &'static str, remedy: &'static str) -> Self {
        Self { why, remedy, spares_before: false }
    }
}

impl Block {
    pub fn runs_once(self) -> bool {
        !matches!(self.form, BlockForm::Instance | BlockForm::Frontmatter)
    }

    pub fn obstacle(self) -> Option<Obstacle> {
        (self.form == BlockForm::Inline).then_some(Obstacle::new(
            "this script goes into the page as it is, and cannot import advice",
            "Remove the attributes of this <script>, or move the code into a module that another script imports.",
        ))
    }

    /// `text` starts where the write does.
    pub fn obstacle_to(self, write: &Write, text: &str) -> Option<Obstacle> {
        let is_store = text.trim_start_matches(['+', '-', '(', ' ']).starts_with('$');
        let remedy = match self.reactive {
            _ if matches!(write.object, Some(Reference::This | Reference::Super)) => return None,
            Reactive::Stores | Reactive::All if is_store => {
                "Write through the store's `update`, or put /** @NoWeave */ before the statement."
            }
            Reactive::All => {
                "Use runes in this component, move the write into a module, or put /** @NoWeave */ before the statement."
            }
            _ => return None,
        };
        Some(Obstacle::new("Svelte would no longer update the page after this write", remedy))
    }
}
