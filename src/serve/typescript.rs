//! Writes the pages' types from the routes' own, and checks that the committed ones are current.

use std::any::TypeId;
use std::collections::BTreeMap;

use itertools::Itertools;
use skywander_query::join::Method;
use ts_rs::{Config, TS, TypeVisitor};

use super::failure::Refusal;

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/web/src/common/routes.ts");
const HEADING: &str =
    "// The server's routes. `make routes` writes this file from the Rust types in src/serve.";

#[derive(Default)]
pub struct Declarations {
    /// By name.
    types: BTreeMap<String, String>,
    visited: Vec<TypeId>,
    /// For each method's interface, a line for each route.
    routes: BTreeMap<&'static str, Vec<String>>,
}

fn config() -> Config {
    // `JSON.parse` gives no bigint.
    Config::new().with_large_int("number")
}

impl Declarations {
    pub fn add_route<Request: TS + 'static, Answer: TS + 'static>(
        &mut self,
        interface: &'static str,
        path: &str,
    ) {
        self.visit::<Request>();
        self.visit::<Answer>();
        let key = match path.strip_suffix("{name}") {
            Some(start) => format!("[path: `{start}${{string}}`]"),
            None => format!("{path:?}"),
        };
        let line = format!(
            "  {key}: {{ request: {}, answer: {} }};",
            Request::name(&config()),
            Answer::name(&config())
        );
        self.routes.entry(interface).or_default().push(line);
    }

    fn into_source(mut self) -> String {
        self.visit::<Refusal>();
        let mut parts = vec![HEADING.to_owned()];
        for (interface, lines) in self.routes {
            parts.push(format!(
                "export interface {interface} {{\n{}\n}}",
                lines.join("\n")
            ));
        }
        parts.extend(self.types.into_values());
        parts.push(algorithms());
        parts.join("\n\n").lines().map(str::trim_end).join("\n") + "\n"
    }
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if self.visited.contains(&TypeId::of::<T>()) {
            return;
        }
        self.visited.push(TypeId::of::<T>());
        // Only our own types have a declaration.
        if T::output_path().is_some() {
            let name = T::ident(&config());
            let declaration = format!(
                "{}export {}",
                T::docs().unwrap_or_default(),
                T::decl(&config())
            );
            let earlier = self.types.insert(name.clone(), declaration.clone());
            assert!(
                earlier.is_none_or(|earlier| earlier == declaration),
                "two types are called {name}"
            );
        }
        T::visit_dependencies(self);
        T::visit_generics(self);
    }
}

/// The menu of the query page.
fn algorithms() -> String {
    let entry = |method: &Method| {
        format!(
            "  {:?}: \"{}: {}\",",
            method.name, method.name, method.description
        )
    };
    format!(
        "export const ALGORITHMS = {{\n{}\n}};",
        Method::offered().map(entry).join("\n")
    )
}

#[test]
fn the_pages_have_the_types_of_the_routes() {
    let source = super::server::api().declarations.into_source();
    if std::env::var_os("SKYWANDER_WRITE_ROUTES").is_some() {
        skywander_io::files::write(FILE.as_ref(), &source).unwrap();
    }
    let committed = std::fs::read_to_string(FILE).unwrap();
    assert!(
        committed == source,
        "the routes have changed. Run make routes"
    );
}
