//! The automatic main job.
