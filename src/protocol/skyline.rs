//! Requests and answers for skylines.
