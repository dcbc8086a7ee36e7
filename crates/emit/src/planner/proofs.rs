//! Lets a program tell that it was woven. The calls that ask get one more argument:
//!
//! ```js
//! assertWoven();
//! // becomes
//! assertWoven("woven");
//! ```

use weftwork_config::package;
use weftwork_config::proofs::{ASSERT, Asker, askers};
use weftwork_facts::{Binding, Chain, LinkForm, Reference};

pub const PROOF: &str = "\"woven\"";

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
