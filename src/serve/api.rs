//! The routes under `/api`. A route is a plain function from a typed request to a typed answer.
//!
//! Adding one here also describes it to the pages: `typescript.rs` writes their types from the same
//! signatures.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use axum::extract::rejection::JsonRejection;
use axum::extract::{FromRequest, Path, State};
use axum::http::StatusCode;
use axum::routing::{self, MethodRouter};
use axum::{Json, Router};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::app::{App, Sweeper};
use super::failure::{Failure, Reply};
#[cfg(test)]
use super::typescript::Declarations;

/// A part of a request or an answer. Give it `#[cfg_attr(test, derive(ts_rs::TS))]`: only the tests
/// need its TypeScript, so the program is built without it.
#[cfg(test)]
pub trait Wire: ts_rs::TS + Send + 'static {}
#[cfg(test)]
impl<T: ts_rs::TS + Send + 'static> Wire for T {}
#[cfg(not(test))]
pub trait Wire: Send + 'static {}
#[cfg(not(test))]
impl<T: Send + 'static> Wire for T {}

/// What a route gets beside its request. It runs off the server's threads, and so may take long.
pub struct Call<'a> {
    pub app: &'a App,
    /// What stands in place of the `{name}` in its path. Empty if that has none.
    pub name: &'a str,
    /// Raised when the client leaves.
    pub abandoned: &'a AtomicBool,
}

#[derive(Default)]
pub struct Api {
    router: Router<Arc<App>>,
    sweepers: Vec<Sweeper>,
    #[cfg(test)]
    pub declarations: Declarations,
}

type Name = Option<Path<String>>;

impl Api {
    pub fn get<Answer: Serialize + Wire>(
        &mut self,
        path: &str,
        route: impl Fn(&Call) -> Reply<Answer> + Clone + Send + Sync + 'static,
    ) {
        #[cfg(test)]
        self.declarations.add_route::<(), Answer>("Gets", path);
        self.add(
            path,
            routing::get(move |State(app), name: Name| answer(app, name, route)),
        );
    }

    pub fn post<Request: DeserializeOwned + Wire, Answer: Serialize + Wire>(
        &mut self,
        path: &str,
        route: impl Fn(&Call, Request) -> Reply<Answer> + Clone + Send + Sync + 'static,
    ) {
        #[cfg(test)]
        self.declarations
            .add_route::<Request, Answer>("Posts", path);
        let handler =
            async move |State(app), name: Name, body: Result<Json<Request>, JsonRejection>| {
                let Json(request) =
                    body.map_err(|refusal| Failure::new(refusal.status(), refusal.body_text()))?;
                answer(app, name, move |call| route(call, request)).await
            };
        self.add(path, routing::post(handler));
    }

    /// For routes that keep some `state` between requests.
    pub fn post_with<
        Kept: Send + Sync + 'static,
        Request: DeserializeOwned + Wire,
        Answer: Serialize + Wire,
    >(
        &mut self,
        path: &str,
        state: &Arc<Kept>,
        route: fn(&Kept, &Call, Request) -> Reply<Answer>,
    ) {
        let state = state.clone();
        self.post(path, move |call, request| route(&state, call, request));
    }

    /// For a body that is not JSON.
    pub fn put<Body, Answer: Serialize + Wire>(
        &mut self,
        path: &str,
        route: fn(&Call, Body) -> Reply<Answer>,
    ) where
        Body: FromRequest<Arc<App>> + Send + 'static,
    {
        #[cfg(test)]
        self.declarations.add_route::<(), Answer>("Puts", path);
        let handler = move |State(app), name: Name, body: Body| {
            answer(app, name, move |call| route(call, body))
        };
        self.add(path, routing::put(handler));
    }

    /// `route` gets the path's `{name}`. It is done even if the client leaves, and so must be quick.
    pub fn delete(
        &mut self,
        path: &str,
        route: impl Fn(&App, &str) -> Reply<()> + Clone + Send + Sync + 'static,
    ) {
        #[cfg(test)]
        self.declarations.add_route::<(), ()>("Deletes", path);
        let handler = async move |State(app): State<Arc<App>>, Path(name): Path<String>| {
            route(&app, &name).map(|()| StatusCode::NO_CONTENT)
        };
        self.add(path, routing::delete(handler));
    }

    pub fn sweep_with(&mut self, sweep: impl Fn() + Send + Sync + 'static) {
        self.sweepers.push(Box::new(sweep));
    }

    pub fn into_parts(self) -> (Router<Arc<App>>, Vec<Sweeper>) {
        (self.router, self.sweepers)
    }

    fn add(&mut self, path: &str, handler: MethodRouter<Arc<App>>) {
        self.router = std::mem::take(&mut self.router).route(&format!("/api/{path}"), handler);
    }
}

async fn answer<Answer: Send + 'static>(
    app: Arc<App>,
    name: Name,
    route: impl FnOnce(&Call) -> Reply<Answer> + Send + 'static,
) -> Reply<Json<Answer>> {
    let name = name.map(|Path(name)| name).unwrap_or_default();
    let shared = app.clone();
    let job = move |abandoned: &AtomicBool| {
        route(&Call {
            app: &shared,
            name: &name,
            abandoned,
        })
    };
    app.workers.compute(job).await.map(Json)
}
