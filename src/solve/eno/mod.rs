//! The ENO spectral scheme.
