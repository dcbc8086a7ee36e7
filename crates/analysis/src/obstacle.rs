//! What keeps advice from a place that it matches.

use weftwork_config::When;
use weftwork_facts::block::{BlockForm, Reactive};
use weftwork_facts::{Body, Context, Function, FunctionForm, Reference, Statement, StatementForm, Write};

use crate::action::Action;
use crate::model::File;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Obstacle {
    With,
    InlineScript,
    SvelteStore,
    SvelteWrite,
    SvelteRune,
    EvalInParameters,
    /// The declaration uses its own variables.
    TangledDeclaration,
    /// The statement cannot be moved into a function.
    TiedStatement,
    /// A bundler or a test runner looks for the call.
    SpelledCall,
}

impl Obstacle {
    /// It completes "…is not woven, because".
    pub fn why(self) -> &'static str {
        match self {
            Obstacle::With => "the object of `with` could hide the names that woven code uses",
            Obstacle::InlineScript => "this script goes into the page as it is, and cannot import advice",
            Obstacle::SvelteStore | Obstacle::SvelteWrite => "Svelte would no longer update the page after this write",
            Obstacle::SvelteRune => "Svelte takes a rune only at the top level of a constructor",
            Obstacle::EvalInParameters => {
                "an `eval` among its parameters could declare `arguments`, which woven code needs"
            }
            Obstacle::TangledDeclaration => "its declaration uses its own variables, or is a `using` loop",
            Obstacle::TiedStatement => "it yields, jumps out, or does not declare one variable with a value",
            Obstacle::SpelledCall => "tools find this call by its spelling",
        }
    }

    /// Whether the action can be woven all the same.
    pub fn spares(self, action: &Action) -> bool {
        self == Obstacle::SvelteRune && action.when() == When::Before
    }

    /// One that holds for every place in such surroundings.
    pub(crate) fn around(file: &File, context: &Context) -> Option<Self> {
        if context.in_with {
            return Some(Obstacle::With);
        }
        file.input.block.filter(|block| block.form == BlockForm::Inline).map(|_| Obstacle::InlineScript)
    }

    pub(crate) fn of_function(file: &File, function: &Function, body: &Body) -> Option<Self> {
        let is_strict = || function.context.strict || function.member_of.is_some() || file.is_esm();
        if body.uses_eval && body.names_arguments && !function.has_simple_parameters() && !is_strict() {
            return Some(Obstacle::EvalInParameters);
        }
        (body.assigns_macro && function.form == FunctionForm::Constructor).then_some(Obstacle::SvelteRune)
    }

    pub(crate) fn of_write(file: &File, write: &Write) -> Option<Self> {
        match file.input.block?.reactive {
            _ if matches!(write.object, Some(Reference::This | Reference::Super)) => None,
            Reactive::Stores | Reactive::All if write.is_store => Some(Obstacle::SvelteStore),
            Reactive::All => Some(Obstacle::SvelteWrite),
            Reactive::Stores | Reactive::None => None,
        }
    }

    /// A block would hide a declared variable, so its value is wrapped in a function, as all is for around advice.
    pub(crate) fn of_statement(statement: &Statement, actions: &[Action]) -> Option<Self> {
        let needs_function =
            statement.form == StatementForm::Variable || actions.iter().any(|action| action.wraps(statement.awaits));
        let is_tied = statement.form == StatementForm::Variables || (needs_function && statement.escapes);
        is_tied.then_some(Obstacle::TiedStatement)
    }
}
