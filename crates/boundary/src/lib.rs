//! The requests that `packages/engine` makes. `npm run generate` writes their TypeScript types from these.
//!
//! A request is its name, a space and JSON, with the bytes of the config or source that it is about. An answer is JSON too.

mod configs;
mod files;
mod parsed;
mod weaving;

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The error is a fault of the caller's, and never of a user's input.
type Answered<T> = Result<T, String>;

trait Call: DeserializeOwned {
    type Answer: Serialize + JsonSchema;

    /// `text` takes what follows the JSON of the answer, and so needs no escaping.
    fn answer(self, bytes: &[u8], text: &mut String) -> Answered<Self::Answer>;
}

macro_rules! calls {
    ($($name:ident: $call:ty,)*) => {
        /// What each request holds, by its name.
        #[derive(JsonSchema)]
        #[allow(dead_code, non_snake_case)]
        pub struct Requests {
            $($name: $call,)*
        }

        /// The answer to each.
        #[derive(JsonSchema)]
        #[allow(dead_code, non_snake_case)]
        pub struct Answers {
            $($name: <$call as Call>::Answer,)*
        }

        fn dispatch(name: &[u8], request: &[u8], bytes: &[u8], text: &mut String) -> Answered<Vec<u8>> {
            match utf8(name)? {
                $(stringify!($name) => call::<$call>(request, bytes, text),)*
                other => Err(format!("there is no request \"{other}\"")),
            }
        }
    };
}

calls! {
    read: configs::Read,
    drop: configs::Drop,
    parse: configs::Parse,
    message: configs::Message,
    checkModule: configs::CheckModule,
    asyncAdvice: configs::AsyncAdvice,
    warnings: configs::Warnings,
    applyRules: configs::ApplyRules,
    leftOut: files::WhyLeftOut,
    interest: files::AskInterest,
    mayHaveGuard: files::MayHaveGuard,
    possibleAdvice: files::PossibleAdvice,
    outline: files::AskOutline,
    describe: files::Describe,
    extras: files::AskExtras,
    isWoven: files::IsWoven,
    fingerprint: files::Fingerprint,
    glob: files::MatchGlobs,
    plan: weaving::PlanFacts,
    survey: weaving::SurveyText,
    weave: weaving::WeaveText,
}

/// Kept apart, so that V8 compiles only the requests that are made.
#[inline(never)]
fn call<C: Call>(request: &[u8], bytes: &[u8], text: &mut String) -> Answered<Vec<u8>> {
    let call: C = serde_json::from_slice(request).map_err(|error| error.to_string())?;
    serde_json::to_vec(&call.answer(bytes, text)?).map_err(|error| error.to_string())
}

/// Gives the JSON of the answer, and the text that goes with it.
pub fn answer(request: &[u8], bytes: &[u8]) -> (Vec<u8>, String) {
    let mut text = String::new();
    let (name, request) = request.split_at(request.iter().position(|&byte| byte == b' ').unwrap_or(0));
    let answer = dispatch(name, request, bytes, &mut text);
    (answer.unwrap_or_else(|failure| serde_json::json!({ "failure": failure }).to_string().into_bytes()), text)
}

/// What is made of a file, unless it has a fault.
#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[schemars(inline)]
enum Checked<T> {
    Sound(T),
    Faulty(Vec<weftwork_engine::Diagnostic>),
}

impl<T> From<Result<T, weftwork_engine::Diagnostic>> for Checked<T> {
    fn from(result: Result<T, weftwork_engine::Diagnostic>) -> Self {
        result.map_or_else(|fault| Self::Faulty(vec![fault]), Self::Sound)
    }
}

fn utf8(bytes: &[u8]) -> Answered<&str> {
    str::from_utf8(bytes).map_err(|error| error.to_string())
}
