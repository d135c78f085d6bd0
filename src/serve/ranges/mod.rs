//! The routes under `/api/ranges`. Each request carries its whole question, and caches only save
//! time.

mod agreement;
mod groups;
mod loaded;
mod row;
mod subject;
mod window;

use std::collections::BTreeMap;
use std::sync::Arc;

use parking_lot::Mutex;
use serde::Deserialize;
use skywander_core::ranges::Session;
use skywander_core::skyline::Point;
use skywander_harness::lru::Lru;

use super::api::{Api, Call};
use super::catalog::Version;
use super::failure::Reply;
use groups::GroupCuts;
use loaded::{DomainAnswer, Loaded};
use subject::Subject;
use window::{CutAnswer, Members, Window, checked_count};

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
    api.post_with("ranges/groups", &recent, Recent::groups);
    api.post("ranges/row", row::look_up);
    api.sweep_with(move || recent.sweep());
}

struct Recent {
    subjects: Lru<(Vec<Version>, Subject), Loaded>,
    sessions: Lru<SessionKey, Mutex<Option<Session>>>,
}

/// What stays the same while a window grows at its end.
#[derive(Clone, PartialEq)]
struct SessionKey {
    version: Version,
    /// Without its added tables.
    subject: Subject,
    reference: Point,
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

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
struct GroupsRequest {
    subject: Subject,
    b: usize,
}

impl Recent {
    /// Also gives the version of the subject's own table.
    fn load(&self, call: &Call, subject: &Subject) -> Reply<(Arc<Loaded>, Version)> {
        let contents = subject.contents(&call.app.catalog)?;
        let all_groups = Subject {
            group: None,
            ..subject.clone()
        };
        let key = (contents.iter().map(Version::of).collect(), all_groups);
        let loaded = self
            .subjects
            .get_or_compute(&key, || Loaded::read(subject, &contents))?;
        Ok((loaded, Version::of(&contents[0])))
    }

    fn sweep(&self) {
        self.subjects
            .forget_if(|(versions, _)| versions.iter().any(Version::is_gone));
        self.sessions.forget_if(|key| key.version.is_gone());
    }

    fn domain(&self, call: &Call, subject: Subject) -> Reply<DomainAnswer> {
        let (loaded, _) = self.load(call, &subject)?;
        Ok(loaded.answer(&subject))
    }

    fn members(&self, call: &Call, request: MembersRequest) -> Reply<Members> {
        let (loaded, _) = self.load(call, &request.subject)?;
        let (_, domain) = loaded.group(&request.subject);
        Ok(Window::of(domain, request.window)?.members())
    }

    fn groups(&self, call: &Call, request: GroupsRequest) -> Reply<GroupCuts> {
        let (loaded, _) = self.load(call, &request.subject)?;
        Ok(GroupCuts::of(&loaded, checked_count(request.b)?))
    }

    fn cut(&self, call: &Call, request: CutRequest) -> Reply<CutAnswer> {
        let (loaded, version) = self.load(call, &request.subject)?;
        let (_, domain) = loaded.group(&request.subject);
        let window = Window::of(domain, request.window)?;
        let count = checked_count(request.b)?;
        let key = SessionKey {
            version,
            subject: Subject {
                added: Vec::new(),
                hashes: BTreeMap::new(),
                ..request.subject
            },
            reference: domain.reference,
            first_value: window.first_value(),
        };
        let slot = self
            .sessions
            .get_or_compute(&key, || Reply::Ok(Mutex::default()))?;
        let mut slot = slot.lock();
        // A cut that is stopped halfway takes its session with it.
        let empty_session = || Session::new(Vec::new(), domain.reference, 1);
        let mut session = slot.take().unwrap_or_else(empty_session);
        let answer = window.cut(&mut session, count);
        *slot = Some(session);
        Ok(answer)
    }
}
