//! A front end's step response.
