//! What msll says where users are commonly stuck.
