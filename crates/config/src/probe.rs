//! A pointcut from the command line, tried as one more advice. It can use the config's named pointcuts.

use weftwork_diagnostics::{Code, Diagnostic, Fault, Location, Text};
use weftwork_pointcut as pointcut;
use weftwork_pointcut::resolve::{Origin, resolve};

use crate::config::{Advice, Config, When};
use crate::reader::Reader;

const NAME: &str = "pointcut";

pub fn add(reader: &mut Reader, config: &mut Config, text: &str) -> Result<(), Diagnostic> {
    let render = |fault: Fault| fault.error(Code::InvalidPointcut, &Text::new(NAME, text));
    let parsed = pointcut::parse(text).map_err(render)?;
    let module = config.add_module("weftwork", Location::of_file(NAME));
    let origin = Origin { aspect: None, module: Some(module) };
    // A fault inside a definition has been reported with the config.
    let resolved = resolve(&parsed, &[], origin, &reader.definitions, &mut reader.designators_left);
    let pointcut = resolved.map_err(|(_, fault)| render(fault))?.with_default_kind();
    config.advice.push(Advice {
        id: config.advice.len(),
        place: Location::of_file(NAME),
        text: text.into(),
        is_optional: false,
        is_required: false,
        is_local: false,
        when: When::Before,
        kinds: pointcut.kinds().unwrap_or_default(),
        pointcut,
        module,
        class: None,
        name: NAME.into(),
        variables: Vec::new(),
        is_order_guessed: false,
        filter: None,
        awaits: false,
        says_await: false,
        is_inline: false,
        copy: None,
    });
    Ok(())
}
