//! A table and its goals as a skyline.
