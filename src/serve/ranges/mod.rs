//! The routes under `/api/ranges`. Each request carries its whole question, and caches only save
//! time.

mod row;
mod subject;
mod window;

use std::sync::Arc;

use parking_lot::Mutex;
use serde::Deserialize;
use skywander_core::ranges::Session;
use skywander_harness::lru::Lru;

use super::api::{Api, Call};
use super::failure::Reply;
use subject::{DomainAnswer, Loaded, Subject};
use window::{CutAnswer, Members, Window};

const KEPT_SUBJECTS: usize = 6;
const KEPT_SESSIONS: usize = 8;

pub fn add_routes(api: &mut Api) {
    let recent = Arc::new(Recent {
        subjects: Lru::new(KEPT_SUBJECTS),
        sessions: Lru::new(KEPT_SESSIONS),
    });
    api.post_with("ranges/domain", &recent, Recent::domain);
    api.post_with("ranges/members", &recent, Recent::members);
    api.post_with("ranges/cut", &recent, Recent::cut);
    api.post("ranges/row", row::look_up);
}

struct Recent {
    subjects: Lru<Subject, Loaded>,
    sessions: Lru<SessionKey, Mutex<Session>>,
}

/// What stays the same while a window grows at its end.
#[derive(Clone, PartialEq)]
struct SessionKey {
    /// Without its added tables.
    subject: Subject,
    first_value: String,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
struct MembersRequest {
    subject: Subject,
    /// The first position, and the one after the last.
    window: Option<[usize; 2]>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
struct CutRequest {
    subject: Subject,
    window: Option<[usize; 2]>,
    b: usize,
}

impl Recent {
    fn load(&self, call: &Call, subject: &Subject) -> Reply<Arc<Loaded>> {
        self.subjects
            .get_or_compute(subject, || subject.load(&call.app.catalog))
    }

    fn domain(&self, call: &Call, subject: Subject) -> Reply<DomainAnswer> {
        Ok(self.load(call, &subject)?.answer())
    }

    fn members(&self, call: &Call, request: MembersRequest) -> Reply<Members> {
        let loaded = self.load(call, &request.subject)?;
        Ok(Window::of(&loaded.domain, request.window)?.members())
    }

    fn cut(&self, call: &Call, request: CutRequest) -> Reply<CutAnswer> {
        let domain = &self.load(call, &request.subject)?.domain;
        let window = Window::of(domain, request.window)?;
        let key = SessionKey {
            subject: Subject {
                added: Vec::new(),
                ..request.subject
            },
            first_value: window.first_value(),
        };
        let empty_session = || Reply::Ok(Mutex::new(Session::new(Vec::new(), domain.reference, 1)));
        let session = self.sessions.get_or_compute(&key, empty_session)?;
        window.cut(&mut session.lock(), request.b)
    }
}
