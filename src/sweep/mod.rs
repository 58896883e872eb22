//! From an analyser's sweep to a step response.
