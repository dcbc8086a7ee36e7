//! Goes through every shadow of a file.

use weftwork_facts::{Chain, Declaration, FunctionForm, Key, LinkForm, Reference, Write, WriteForm};
use weftwork_pointcut::Kind;

use crate::analysis::{Analysis, Coverage, PlaceId};
use crate::annotate::Model;
use crate::model::{Receiver, Shadow};
use crate::obstacle::Obstacle;
use crate::visit::Visitor;
use crate::{classes, spelled};

/// `possible` has the positions of the advice that may match in the file.
pub fn analyse<'f>(model: &'f Model<'f>, possible: &[usize], coverage: Coverage) -> Analysis<'f> {
    let analysis = Analysis { questions: model.questions.clone(), ..Analysis::empty(&model.file) };
    let mut visitor = Visitor::new(analysis, possible, coverage);
    let facts = model.file.facts;
    visitor.functions();
    facts.writes.iter().enumerate().for_each(|(index, write)| visitor.write(index, write));
    facts.chains.iter().enumerate().for_each(|(index, chain)| visitor.chain(index, chain));
    facts.declarations.iter().enumerate().for_each(|(index, declaration)| visitor.declaration(index, declaration));
    visitor.handlers();
    visitor.statements();
    visitor.classes();
    visitor.analysis
}

impl<'f> Visitor<'f> {
    fn functions(&mut self) {
        let file = self.file;
        for (index, function) in file.facts.functions.iter().enumerate() {
            if let (Some(body), Some(shadow)) = (&function.body, file.execution_shadow(index)) {
                self.visit_with(PlaceId::Function(index), shadow, |_| Obstacle::of_function(file, function, body));
            }
        }
    }

    fn write(&mut self, index: usize, write: &Write) {
        let file = self.file;
        let obstacle = Obstacle::of_write(file, write);
        if let Some(object) = &write.object {
            let receiver = file.receiver(object, &write.context);
            let shadow = |kind| file.access_shadow(kind, write.at, write.context, &receiver, &write.key);
            let is_update = matches!(write.form, WriteForm::Assign | WriteForm::Prefix | WriteForm::Postfix);
            if is_update && write.operator != "=" {
                self.visit_with(PlaceId::ReadBeforeWrite(index), shadow(Kind::Get), |_| obstacle);
            }
            self.visit_with(PlaceId::Write(index), shadow(Kind::Set), |_| obstacle);
        } else if let Some(variable) = &write.variable {
            self.visit_with(PlaceId::Write(index), file.variable_shadow(variable, write.context), |_| obstacle);
        }
    }

    fn chain(&mut self, index: usize, chain: &Chain) {
        if spelled::is_replaced(chain) {
            return;
        }
        let file = self.file;
        let mut n = spelled::spelled_links(chain, file.input.constants);
        let mut receiver = if n == 0 { file.receiver(&chain.base, &chain.context) } else { Receiver::default() };
        while let Some(link) = chain.links.get(n) {
            let next = chain.links.get(n + 1).map(|next| next.form);
            receiver = match (link.form, next) {
                (LinkForm::Member, Some(LinkForm::Call | LinkForm::Template)) => {
                    n += 1;
                    let shadow = file.access_shadow(Kind::Call, link.at, chain.context, &receiver, &link.key);
                    self.call(index, chain, n, shadow)
                }
                (LinkForm::Member, _) => {
                    if next != Some(LinkForm::New) && (next.is_some() || !chain.deletes) {
                        let shadow = file.access_shadow(Kind::Get, link.at, chain.context, &receiver, &link.key);
                        self.visit(PlaceId::Link(index, n), shadow);
                    }
                    link.key.name().map(|name| file.property_of(&receiver, name)).unwrap_or_default()
                }
                (LinkForm::New, _) => {
                    self.call(index, chain, n, file.new_shadow(callee_offset(chain, n), chain.context, &receiver));
                    file.constructed(&receiver)
                }
                (LinkForm::Call | LinkForm::Template, _) => {
                    let callee = if n == 0 { &chain.base } else { &Reference::Unknown };
                    self.call(index, chain, n, file.call_shadow(callee_offset(chain, n), chain.context, callee))
                }
            };
            if let Some(cast) = file.written_type(chain.links[n].cast.as_ref(), &chain.context) {
                receiver = Receiver::typed(&cast);
            }
            n += 1;
        }
    }

    /// Visits the call that link `n` makes, and gives what is known of its result.
    fn call(&mut self, index: usize, chain: &Chain, n: usize, shadow: Shadow<'f>) -> Receiver {
        let is_stopped = shadow.unindexed.is_some() || shadow.declaring.is_stopped;
        let result = Receiver { is_stopped, ..Receiver::holding(&shadow.member) };
        let shadow = Shadow { argument_count: chain.links[n].argument_count, ..shadow };
        let obstacle = spelled::is_found_by_tools(chain, n).then_some(Obstacle::SpelledCall);
        self.visit_with(PlaceId::Link(index, n), shadow, |_| obstacle);
        result
    }

    fn declaration(&mut self, index: usize, declaration: &Declaration) {
        let file = self.file;
        let context = declaration.context;
        let obstacle = declaration.tangled.then_some(Obstacle::TangledDeclaration);
        for (n, variable) in declaration.variables.iter().enumerate() {
            self.visit_with(PlaceId::Variable(index, n), file.variable_shadow(variable, context), |_| obstacle);
        }
        for (n, (name, at)) in declaration.reads.iter().enumerate() {
            let receiver = file.receiver(&declaration.value, &context);
            let key = Key::Name { name: name.clone(), private: false };
            self.visit(PlaceId::PatternRead(index, n), file.access_shadow(Kind::Get, *at, context, &receiver, &key));
        }
    }

    fn handlers(&mut self) {
        for (index, handler) in self.file.facts.handlers.iter().enumerate() {
            self.visit(PlaceId::Handler(index), self.file.handler_shadow(handler));
        }
    }

    fn statements(&mut self) {
        for (index, statement) in self.file.facts.statements.iter().enumerate() {
            if let Some(shadow) = self.file.statement_shadow(index) {
                self.visit_with(PlaceId::Statement(index), shadow, |actions| {
                    Obstacle::of_statement(statement, actions)
                });
            }
        }
    }

    fn classes(&mut self) {
        let file = self.file;
        let mut has_constructor = vec![false; file.classes.len()];
        for function in file.facts.functions.iter().filter(|function| function.form == FunctionForm::Constructor) {
            function.member_of.into_iter().for_each(|class| has_constructor[class] = true);
        }
        for (index, class) in file.facts.classes.iter().enumerate() {
            if class.ambient || !file.is_woven(class.span.1 - 1) {
                self.analysis.classes.push(None);
                continue;
            }
            let marks = classes::marks_of(file, index, &mut self.analysis.questions);
            self.analysis.classes.push(Some(marks));
            if !has_constructor[index] {
                self.visit(PlaceId::ImplicitConstructor(index), file.implicit_constructor_shadow(index));
            }
            self.visit(PlaceId::StaticInitialization(index), file.class_shadow(index));
        }
    }
}

/// Where the function that link `n` calls is named.
fn callee_offset(chain: &Chain, n: usize) -> usize {
    if n == 0 { chain.base_span.0 } else { chain.links[n - 1].at }
}
