//! SQL on named tables as a running query.
