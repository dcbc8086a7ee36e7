//! Lets a program tell that it was woven. The calls that ask get one more argument:
//!
//! ```js
//! assertWoven();
//! // becomes
//! assertWoven("woven");
//! ```

use crate::config::ready_made;
use crate::facts::{Binding, Chain, LinkForm, Reference};
use crate::package;
use crate::text::has;

pub const PROOF: &str = "\"woven\"";

struct Asker {
    module: &'static str,
    export: &'static str,
    /// How many arguments it has of its own.
    arguments: usize,
}

const ASSERT: Asker = Asker { module: "weftwork", export: "assertWoven", arguments: 0 };
/// It asks about the program as a whole, so it is answered also in a file that is left out.
const CONFIGURE: Asker = Asker { module: ready_made::MODULE, export: "configure", arguments: 1 };

fn askers(is_left_out: bool) -> &'static [Asker] {
    if is_left_out { &[CONFIGURE] } else { &[CONFIGURE, ASSERT] }
}

/// By its text alone.
pub fn may_ask(source: &str, is_left_out: bool) -> bool {
    let names = |module: &str| package::ALL.iter().any(|name| has(source, &package::within(name, module)));
    askers(is_left_out).iter().any(|asker| has(source, asker.export) && names(asker.module))
}

/// The position of the link that asks.
pub fn asking_link(chain: &Chain, is_left_out: bool) -> Option<usize> {
    let calls = chain.links.iter().enumerate().filter(|(_, link)| link.form == LinkForm::Call);
    calls.take(2).find_map(|(n, call)| {
        let method = n.checked_sub(1).and_then(|before| chain.links[before].key.name());
        let is_callee = |asker: &Asker| match (&chain.base, method) {
            (Reference::Name { import: Some(import), .. }, None) => {
                n == 0 && package::canonical(&import.module) == asker.module && import.name == asker.export
            }
            (Reference::Name { import: Some(import), .. }, Some(name)) => {
                package::canonical(&import.module) == asker.module && name == asker.export
            }
            // After `await import()`, only the name shows it. It is no name that other code is likely to have.
            (Reference::Name { name, binding, .. }, None) => {
                n == 0 && *binding != Binding::Global && name == ASSERT.export && name == asker.export
            }
            (_, name) => name == Some(ASSERT.export) && name == Some(asker.export),
        };
        let asks = |asker: &Asker| call.argument_count == Some(asker.arguments) && is_callee(asker);
        askers(is_left_out).iter().any(asks).then_some(n)
    })
}
