//! The drivers that run lexgen's scanners.
