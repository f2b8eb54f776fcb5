//! The core, through its public API.

mod algebra;
mod analysis;
mod captures;
mod errors;
mod last_token;
mod limits;
mod routes;
mod support;
mod tables;
mod textbook;
mod views;
