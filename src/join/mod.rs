//! Join aggregates, estimated by random walks.
