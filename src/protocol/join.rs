//! Requests and answers for joins.
