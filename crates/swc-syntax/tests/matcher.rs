//! What each kind of pointcut picks out, and what it leaves to be tested at run time.

mod support;

use serde_json::{Value, json};
use support::Case;
use weftwork_engine::process;
use weftwork_engine::survey::{Query, survey};

fn before(pointcut: &str) -> Value {
    json!({ "aspects": [{ "module": "./aspects.js", "advice": [{ "before": pointcut, "use": "see" }] }] })
}

/// Each advised place, with its residue after `if`.
fn places(case: &Case) -> Vec<String> {
    let surveyed =
        case.run(|config, request| json!(survey(config, request, &Query::Advised))).unwrap_or_else(Value::from);
    let describe = |place: &Value| {
        let join_point = place["joinPoint"].as_str().unwrap_or_default();
        place["matches"][0]["residue"]
            .as_str()
            .map_or(join_point.into(), |residue| format!("{join_point} if {residue}"))
    };
    surveyed["places"].as_array().map_or_else(|| vec![surveyed.to_string()], |all| all.iter().map(describe).collect())
}

#[track_caller]
fn check(source: &str, cases: &[(&str, &[&str])]) {
    for (pointcut, expected) in cases {
        assert_eq!(places(&Case::new(before(pointcut), source)), *expected, "{pointcut}");
    }
}

const BANK: &str = r#"
    interface Store { save(): void }
    /** @Service */
    export class Bank implements Store {
        balance: number = 0;
        /** @Log({ level: "debug" }) */
        deposit(amount: number, /** @Secret */ pin: string): void { this.balance += amount; }
        /** @throws {RangeError} */
        private async list(): Promise<Array<string | null>> { return []; }
        static open(): Bank { return new Bank(); }
        get total(): number { return 1; }
        save(): void {}
    }
    class Branch extends Bank { close(names: string[]): void {} }
    export function audit(bank: Bank, other): void {
        try { bank.save(); other.save(); } catch (error) {}
    }
"#;

#[test]
fn signatures() {
    check(
        BANK,
        &[
            ("execution(* dep*(..))", &["execution(Bank.deposit)"]),
            ("execution(private async * *(..))", &["execution(Bank.list)"]),
            ("execution(static Bank *())", &["execution(Bank.open)"]),
            ("execution(export * *(..))", &["execution(audit)"]),
            ("execution(* total(..))", &[]),
            ("execution(get * total(..))", &["execution(Bank.total)"]),
            ("execution(Branch.new(..))", &["execution(Branch.new)"]),
            ("execution(* *(number, string))", &["execution(Bank.deposit)"]),
            ("execution(* *(string[]))", &["execution(Branch.close)"]),
            ("execution(Promise<Array<null | string>> *(..))", &["execution(Bank.list)"]),
            ("execution(* *(..) throws RangeError)", &["execution(Bank.list)"]),
            ("execution(* Store+.c*(..))", &["execution(Branch.close)"]),
        ],
    );
}

#[test]
fn annotations() {
    check(
        BANK,
        &[
            ("@annotation(Log)", &["execution(Bank.deposit)"]),
            ("execution(@Log(level = 'debug') * *(..))", &["execution(Bank.deposit)"]),
            ("execution(@Log(level = 'info') * *(..))", &[]),
            ("execution(* *(.., @Secret (*)))", &["execution(Bank.deposit)"]),
            ("execution(* (@Service *).s*(..))", &["execution(Bank.save)"]),
            ("set(* *) && @withincode(Log)", &["set(Bank.balance)"]),
        ],
    );
}

#[test]
fn kinds_and_residues() {
    check(
        BANK,
        &[
            ("call(* Bank.save(..))", &["call(Bank.save)", "call(save) if the target is Bank"]),
            ("call(Bank.new(..))", &["call(Bank.new)"]),
            ("get(* Bank.balance)", &["get(Bank.balance)"]),
            ("handler(TypeError)", &["handler(catch) if args[0] is TypeError"]),
            ("execution(* deposit(..)) && args(string, ..)", &[]),
            ("execution(* deposit(..)) && this(Bank)", &["execution(Bank.deposit)"]),
            ("execution(* deposit(..)) && this(Branch)", &["execution(Bank.deposit) if this is Branch"]),
            ("execution(* *(..)) && !within(Bank) && !within(Branch)", &["execution(audit)"]),
        ],
    );
}

#[test]
fn a_global_class_may_have_supertypes() {
    let source = "class Euro extends Money { add() {} }\nclass Ids extends Set { add() {} }";
    check(source, &[("execution(* Value+.add(..))", &["execution(Euro.add) if the target is Value+"])]);
}

#[test]
fn layout_changes_no_type() {
    let source = "function find(ids: Array< // >\n | Id /* , */\n | null,\n>): /* Promise */ string {}";
    check(source, &[("execution(string find(Array<Id | null>))", &["execution(find)"])]);
}

#[test]
fn an_index_takes_no_match_away() {
    let other = "class Users { login() {} }\nclass Client { users = new Users() }\nexport const api = new Client();";
    let source = "import { api } from './other.ts';\napi.users.login();";
    for other in [None, Some(other)] {
        assert_eq!(places(&Case { other, ..Case::new(before("call(* api.*.*(..))"), source) }).len(), 1, "{other:?}");
    }
}

#[test]
fn a_pointcut_asks_for_the_index_that_could_change_its_answer() {
    let source = "import { connect } from './other.ts';\nconnect().save();";
    for (pointcut, wants) in
        [("call(* Store.save(..))", true), ("call(* save(..)) && target(Store)", true), ("call(* *(..))", false)]
    {
        let outcome = Case::new(before(pointcut), source).run(process).unwrap();
        assert_eq!(outcome.wants_index, wants, "{pointcut}");
    }
}
