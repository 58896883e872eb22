pub(super) use super::memory::check_values;
