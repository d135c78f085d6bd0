//! The HTTP routes of the explorers.
