//! Notices that the host removed types and decorators before the plugin ran. The source text still has them.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};
use weftwork_engine::{Code, Diagnostic};
use weftwork_swc_syntax::parse::{is_javascript, parse};
use weftwork_swc_syntax::{Source, comments};

use crate::project::Project;

pub fn error(path: &str) -> Diagnostic {
    Diagnostic::error(
        Code::HostSetup,
        path,
        "SWC removed this file's types or decorators before Weftwork ran, and weaving depends on them.",
        "Set \"jsc\": { \"experimental\": { \"runPluginFirst\": true } } in the SWC options.",
    )
}

pub fn without_source(program: &Program, project: &Project) -> Option<Diagnostic> {
    let is_empty = match program {
        Program::Module(module) => module.body.is_empty(),
        Program::Script(script) => script.body.is_empty(),
        #[cfg(swc_ast_unknown)]
        _ => false,
    };
    let cause = "SWC was given an AST without its source text.";
    (!is_empty && project.config.includes(&project.name))
        .then(|| Diagnostic::error(Code::HostSetup, &project.name.path, cause, "Pass the code to transform."))
}

/// The program as it is written, where that has syntax which `program` has lost.
pub fn original(program: &Program, source: Source, path: &str) -> Option<Program> {
    // JavaScript has only decorators to lose, so most of it needs no second parse.
    if (is_javascript(path) && !comments::is_in_code('@', program, source)) || has_erasable_syntax(program) {
        return None;
    }
    parse(source, path).ok().filter(has_erasable_syntax)
}

fn has_erasable_syntax(program: &Program) -> bool {
    let mut finder = Finder(false);
    program.visit_with(&mut finder);
    finder.0
}

struct Finder(bool);

impl Visit for Finder {
    fn visit_stmt(&mut self, node: &Stmt) {
        if !self.0 {
            node.visit_children_with(self);
        }
    }

    fn visit_class(&mut self, node: &Class) {
        self.0 |= node.is_abstract || !node.implements.is_empty();
        node.visit_children_with(self);
    }

    fn visit_class_prop(&mut self, node: &ClassProp) {
        self.0 |= node.readonly || node.declare;
        node.visit_children_with(self);
    }

    fn visit_accessibility(&mut self, _: &Accessibility) {
        self.0 = true;
    }

    fn visit_decorator(&mut self, _: &Decorator) {
        self.0 = true;
    }

    fn visit_ts_interface_decl(&mut self, _: &TsInterfaceDecl) {
        self.0 = true;
    }

    fn visit_ts_enum_decl(&mut self, _: &TsEnumDecl) {
        self.0 = true;
    }

    fn visit_ts_module_decl(&mut self, _: &TsModuleDecl) {
        self.0 = true;
    }

    fn visit_ts_param_prop(&mut self, _: &TsParamProp) {
        self.0 = true;
    }

    fn visit_ts_type(&mut self, _: &TsType) {
        self.0 = true;
    }
}

#[cfg(test)]
mod tests {

    use super::*;

    /// Whether the loss is noticed where the host has removed each `@Log` from the tree.
    fn notices_loss(text: &str) -> bool {
        let source = Source::new(text);
        let program = parse(Source { text: &text.replace("@Log", "    "), ..source }, "a.js").unwrap();
        original(&program, source, "a.js").is_some()
    }

    #[test]
    fn a_removed_decorator_is_noticed_whatever_stands_before_it() {
        assert!(notices_loss("class A { @Log a() {} }"));
        assert!(notices_loss("const a = 2 * @Log class {};"));
        assert!(!notices_loss("import '@scope/a'; /** @Tag */ class A { b = `@c` }"));
    }
}
