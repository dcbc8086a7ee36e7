//! Warns of advice that gives a component a shape which Fast Refresh or React Compiler does not take.

use weftwork_analysis::{ComponentLimit, Place, PlaceId};
use weftwork_config::When;
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_facts::{LinkForm, Span};
use weftwork_pointcut::Kind;

use crate::linter::{Linter, Note};

enum Harm {
    /// React Compiler leaves the whole component around the place as it is. This is the remedy.
    Uncompiled(&'static str),
    /// Advice comes between a component and the variable or call that React's tools know it by.
    Hidden,
    Unsplit(ComponentLimit),
}

impl<'f> Linter<'f> {
    pub(crate) fn check_react(&self) -> Vec<Diagnostic> {
        // Vue names its composables as React does its hooks.
        let imports_react = self.file.facts.imports.iter().any(|(_, import)| import.module.ends_with("react"));
        if !imports_react && !self.file.path.ends_with('x') {
            return Vec::new();
        }
        self.summarize(self.analysis.advised_places().filter_map(|place| note(place, self.harm_at(place)?)).collect())
    }

    fn harm_at(&self, place: &Place) -> Option<Harm> {
        let (facts, shadow) = (self.file.facts, &place.shadow);
        let uncompiled = |remedy| self.file.is_inside_react(&shadow.context).then_some(Harm::Uncompiled(remedy));
        match place.id {
            PlaceId::Function(index) if self.file.is_outermost_react_function(index) => {
                self.file.component_limit(index).map(Harm::Unsplit)
            }
            PlaceId::Function(index) if self.is_default_value(index) => {
                uncompiled("Declare this default outside the component.")
            }
            PlaceId::Link(chain, n) if shadow.kind == Kind::Call => {
                let chain = &facts.chains[chain];
                let callee_end = if n == 0 { chain.base_span.1 } else { chain.links[n - 1].end };
                match chain.callee_name(n) {
                    Some("memo" | "forwardRef") => self.hidden_in(Span(callee_end, chain.links[n].end)),
                    _ if chain.calls_hook(n) && chain.links[n].form == LinkForm::Call => {
                        uncompiled("Add && !call(* use*(..)) to the pointcut, or advise the hook's execution.")
                    }
                    _ => None,
                }
            }
            PlaceId::Variable(declaration, n)
                if facts.declarations[declaration].variables[n].from_hook.as_deref() == Some("useRef") =>
            {
                uncompiled("Leave refs out of the pointcut.")
            }
            _ if shadow.kind == Kind::Local => self.hidden_in(Span(shadow.at, shadow.at + 1)),
            PlaceId::Statement(_) if place.actions.iter().any(|action| action.when() != When::Before) => {
                uncompiled("Move the statement into a function outside it, or use before advice.")
            }
            _ => None,
        }
    }

    fn is_default_value(&self, function: usize) -> bool {
        let functions = &self.file.facts.functions;
        let mut outer_parameters =
            functions[function].context.function.iter().flat_map(|&it| &functions[it].parameters);
        outer_parameters.any(|parameter| parameter.span.encloses(functions[function].span))
    }

    /// For a component that starts in `span`.
    fn hidden_in(&self, span: Span) -> Option<Harm> {
        let functions = &self.file.facts.functions;
        let first = functions.partition_point(|function| function.span.0 < span.0);
        (functions.get(first)?.span.0 < span.1 && self.file.is_react_function(first)).then_some(Harm::Hidden)
    }
}

fn note<'f>(place: &Place<'f>, harm: Harm) -> Option<Note<'f>> {
    let join_point = place.shadow.describe();
    let (topic, cause, remedy) = match harm {
        Harm::Uncompiled(remedy) => {
            ("compiler", format!("React Compiler skips this component or hook, as {join_point} has advice."), remedy)
        }
        Harm::Hidden => (
            "hidden",
            format!("Fast Refresh and React Compiler do not find this component, as {join_point} has advice."),
            "Leave it out of the pointcut, or advise the component's execution.",
        ),
        Harm::Unsplit(limit) => {
            let (why, remedy) = match limit {
                ComponentLimit::UsesOwnName => (
                    "it uses the name that only it has",
                    "Declare it as a function of its own, or rename one of the two.",
                ),
                ComponentLimit::UsesOwnFrame => ("it has `eval`, `new.target` or \"use strict\"", "Remove that."),
                ComponentLimit::InLoopHead => ("it is made in the head of a loop", "Move it into the loop's body."),
            };
            (
                "component",
                format!("With advice, {join_point} may lose Fast Refresh and React Compiler, as {why}."),
                remedy,
            )
        }
    };
    let advice = place.advice().next()?;
    Some(Note { advice, code: Code::ReactTooling, topic, at: place.shadow.at, cause, remedy: remedy.into() })
}
